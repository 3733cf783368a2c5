#pragma once

#include <cstddef>
#include <vector>

#include "models/queues/arrival_law.hpp"
#include "models/tally.hpp"
#include "models/traffic.hpp"

namespace fddisim {

/// Which sources feed which queue, and where the tally keeps their results. It never changes, and
/// all running copies of a ring share it.
struct QueueLayout {
  /// A source together with the index of its flow.
  struct Feed {
    Source source;
    std::size_t flow;
  };

  struct Queue {
    Access access;
    /// Its feeds are those from `first_feed` up to, but not including, `end_feed`.
    std::size_t first_feed;
    std::size_t end_feed;
    /// Whether any of its feeds has a finite buffer, and so can drop frames.
    bool buffered;
  };

  /// A protocol that tells the `causes` of misses apart sets Records::cause, and uses Queues::start
  /// in place of Queues::send.
  QueueLayout(std::vector<Flow> described, int stations, std::size_t own_columns = 0,
              std::vector<Cause> causes = {});

  /// Calls back with the columns that count a feed's misses of one deadline.
  template <class Visit>
  void for_miss_columns(std::size_t feed, std::size_t deadline, Cause cause,
                        const Visit& visit) const {
    const std::size_t flow = feeds[feed].flow;
    visit(columns.misses(flow, deadline));
    if (flows[flow].rule.by_station) {
      visit(columns.source_misses(flow, source_of[feed], deadline));
    }
    if (!columns.causes().empty()) {
      visit(columns.cause_misses(flow, deadline, cause));
    }
  }

  std::vector<Flow> flows;
  Columns columns;
  /// Feeds and queues are sorted by station, and then from the highest level down. A station
  /// without a source has one queue without a feed.
  std::vector<Feed> feeds;
  std::vector<Queue> queues;
  /// The arrival law and the queue of each feed.
  std::vector<ArrivalLaw> laws;
  std::vector<std::size_t> queue_of;
  /// Which of its flow's sources each feed is.
  std::vector<std::size_t> source_of;
  bool has_buffers;
  bool has_streaks;
  /// For how long after its end has been sent a frame may still be found destroyed. A protocol that
  /// destroys frames sets it.
  Ticks longest_flight{0};
  /// The first queue of each station, followed by the number of queues.
  std::vector<std::size_t> first_queue;
};

}  // namespace fddisim
