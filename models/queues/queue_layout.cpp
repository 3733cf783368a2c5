#include "models/queues/queue_layout.hpp"

#include <algorithm>
#include <utility>

namespace fddisim {

QueueLayout::QueueLayout(std::vector<Flow> described, int stations, std::size_t own_columns,
                         std::vector<Cause> causes)
    : flows(std::move(described)),
      columns(flows, own_columns, std::move(causes)),
      has_buffers(any_source(flows, &Source::buffered)),
      has_streaks(std::ranges::any_of(flows, &Flow::has_streaks)) {
  struct Place {
    std::size_t flow;
    std::size_t source;
  };
  std::vector<Place> places;
  for (std::size_t flow = 0; flow < flows.size(); ++flow) {
    for (std::size_t source = 0; source < flows[flow].sources.size(); ++source) {
      places.push_back({flow, source});
    }
  }
  std::ranges::stable_sort(places, {}, [&](const Place& place) {
    const Flow& flow = flows[place.flow];
    return std::pair(flow.sources[place.source].station, -flow.access.level());
  });
  for (const auto& [flow, source] : places) {
    feeds.push_back({flows[flow].sources[source], flow});
    source_of.push_back(source);
    laws.emplace_back(feeds.back().source);
  }
  std::size_t feed = 0;
  for (int station = 0; station < stations; ++station) {
    first_queue.push_back(queues.size());
    queues.push_back({{}, feed, feed, false});
    for (; feed < feeds.size() && feeds[feed].source.station == station; ++feed) {
      const Access access = flows[feeds[feed].flow].access;
      if (queues.back().first_feed < feed && queues.back().access.level() != access.level()) {
        queues.push_back({{}, feed, feed, false});
      }
      queue_of.push_back(queues.size() - 1);
      Queue& queue = queues.back();
      queue = {access, queue.first_feed, feed + 1, queue.buffered || feeds[feed].source.buffered()};
    }
  }
  first_queue.push_back(queues.size());
}

}  // namespace fddisim
