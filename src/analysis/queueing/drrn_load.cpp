#include "analysis/queueing/drrn_load.hpp"

#include <algorithm>

#include "analysis/queueing/worst_case.hpp"

namespace fddisim {
namespace {

/// Rounds up, so that a bound stays one.
PollingRing polled(const DrrnRing& ring, Ticks latency, Ticks stall, Probability token_fault) {
  const int stations = ring.size();
  const Ticks lap = ring.idle_lap() + latency - ring.latency(stations);
  PollingRing polling{std::vector<Service>(static_cast<std::size_t>(stations)),
                      Distribution::constant((lap + Ticks{stations - 1}) / stations),
                      ring.flows,
                      {token_fault, outage_law(ring), {}}};
  for (Flow& flow : polling.flows) {
    flow.frame = flow.frame.times(ring.store_and_forward ? stations : 1).plus(latency + stall);
  }
  return polling;
}

}  // namespace

PollingRing as_polling(const DrrnRing& ring, Probability token_fault) {
  const Seconds stall = ring.size() * token_fault.value() * outage_law(ring).mean();
  return polled(ring, ring.latency(ring.size()), nearest_tick(stall), token_fault);
}

Distribution outage_law(const DrrnRing& ring) {
  return Distribution::uniform(ring.mfct - ring.slowest_lap(), ring.mfct);
}

Capacity capacity(const DrrnRing& ring, Probability token_fault) {
  Capacity room = capacity(as_polling(ring, token_fault), token_fault);
  double offered = 0;
  room.station_offered = 0;
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      const double load = source.rate() * in_seconds(flow.frame.mean());
      offered += load;
      room.station_offered += source.station == room.station ? load : 0;
    }
  }
  room.limit *= offered > 0 ? offered / room.offered : 1;
  room.offered = offered;
  return room;
}

std::optional<Seconds> worst_wait(const DrrnRing& ring, std::size_t flow, int losses) {
  const bool only_losses = !ring.faults.duplicate_token.possible() &&
                           !ring.faults.holder_death.possible() && ring.patience > 2;
  // A saturated queue keeps a lower one at its station waiting for ever.
  const bool outranked = std::ranges::any_of(ring.flows, [&](const Flow& other) {
    return other.sources.front().saturated &&
           other.access.level() > ring.flows[flow].access.level();
  });
  if (outranked || (losses > 0 && !only_losses)) {
    return {};
  }
  return worst_wait(polled(ring, ring.latency(ring.size()) + ring.skew_of_a_lap(), Ticks{0}, {}),
                    flow, losses);
}

}  // namespace fddisim
