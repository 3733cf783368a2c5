#include "models/polling/wiring.hpp"

#include <algorithm>
#include <utility>

namespace fddisim {

Wiring::Wiring(PollingRing described, const std::vector<double>& wait_weights)
    : ring(std::move(described)), columns(ring.flows) {
  for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
    for (const Source& source : ring.flows[flow].sources) {
      feeds.push_back({source, flow});
    }
  }
  std::ranges::stable_sort(feeds, {}, [](const Feed& feed) { return feed.source.station; });

  std::size_t end = 0;
  for (std::size_t station = 0; station < ring.service.size(); ++station) {
    const std::size_t first = end;
    while (end < feeds.size() && std::cmp_equal(feeds[end].source.station, station)) {
      ++end;
    }
    stations.push_back(
        {ring.service[station], first, end, wait_weights.empty() ? 0 : wait_weights[station]});
  }
}

}  // namespace fddisim
