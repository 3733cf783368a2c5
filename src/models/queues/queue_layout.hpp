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
  struct Feed {
    Source source;
    std::size_t flow;
  };

  struct Queue {
    Access access;
    /// Its feeds are those from `first_feed` up to, but not including, `end_feed`.
    std::size_t first_feed;
    std::size_t end_feed;
    /// One of them can drop frames.
    bool buffered;
  };

  QueueLayout(std::vector<Flow> described, int stations, std::size_t own_columns = 0);

  std::vector<Flow> flows;
  Columns columns;
  /// Both in order of station, and then from the highest level down. A station without a source has
  /// one queue without a feed.
  std::vector<Feed> feeds;
  std::vector<Queue> queues;
  /// These two are for each feed.
  std::vector<ArrivalLaw> laws;
  std::vector<std::size_t> queue_of;
  bool has_buffers;
  /// For each station, and one more for the end of the last.
  std::vector<std::size_t> first_queue;
};

}  // namespace fddisim
