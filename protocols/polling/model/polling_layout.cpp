#include "protocols/polling/model/polling_layout.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "models/clock.hpp"
#include "sim/renewals.hpp"

namespace fddisim {
namespace {

/// A jump costs about as much as this many idle passes.
constexpr double passes_per_jump = 6;

/// A lap must be well within the range of the clock.
Ticks longest_hop(const PollingRing& ring) { return clock_range / 4 / ring.stations(); }

Lap even_lap(const PollingRing& ring) {
  std::vector<int> stations(ring.service.size());
  std::iota(stations.begin(), stations.end(), 0);
  const Ticks hop = std::clamp(nearest_tick(ring.switchover.mean()), Ticks{1}, longest_hop(ring));
  return {stations, std::vector<Ticks>(stations.size(), hop)};
}

bool gains_by_jumping(const PollingRing& ring) {
  double frames_per_second = 0;
  double load = 0;
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      frames_per_second += source.rate();
      load += source.rate() * in_seconds(flow.frame.mean());
    }
  }
  const double passes_per_second = (1 - load) / in_seconds(ring.switchover.mean());
  return (ring.switchover.is_constant() || has_known_sums(ring.switchover)) &&
         ring.switchover.mean() < longest_hop(ring) &&
         !any_source(ring.flows, &Source::saturated) &&
         passes_per_second > passes_per_jump * frames_per_second;
}

}  // namespace

PollingLayout::PollingLayout(PollingRing described, const std::vector<double>& wait_weights)
    : QueueLayout(described.flows, described.stations()),
      ring(std::move(described)),
      lap(even_lap(ring)),
      jumps(gains_by_jumping(ring)) {
  for (std::size_t station = 0; station < ring.service.size(); ++station) {
    stations.push_back({ring.service[station], queues[station].first_feed, queues[station].end_feed,
                        wait_weights.empty() ? 0 : wait_weights[station]});
  }
}

}  // namespace fddisim
