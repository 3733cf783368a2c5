#include "models/polling/wiring.hpp"

#include <utility>

namespace fddisim {

Wiring::Wiring(PollingRing described, const std::vector<double>& wait_weights)
    : QueueLayout(described.flows, described.stations()), ring(std::move(described)) {
  for (std::size_t station = 0; station < ring.service.size(); ++station) {
    stations.push_back({ring.service[station], queues[station].first_feed, queues[station].end_feed,
                        wait_weights.empty() ? 0 : wait_weights[station]});
  }
}

}  // namespace fddisim
