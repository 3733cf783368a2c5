#include "protocols/drrn/formulas/load.hpp"

#include <algorithm>
#include <cmath>

#include "protocols/polling/formulas/worst_case.hpp"

namespace fddisim {
namespace {

/// The mean time, for each fault, that goes on elections whose ballots are lost. An election starts
/// when the monitor dies, or when so many tokens in a row are lost that a station runs out of
/// patience. A ballot needs one of its two copies to cross each hop, and is repeated after a
/// time-out.
Ticks lost_ballot_delay(const DrrnRing& ring) {
  const double fault = ring.token_loss().value();
  const double copy_lost =
      -std::expm1(-ring.faults.hazard(ring.token_time / ring.octet, ring.faults.claim_error));
  if (fault == 0 || copy_lost == 0) {
    return Ticks{0};
  }
  const double token_loss = ring.faults.token_loss.value();
  const double lap_fails = -std::expm1(ring.size() * std::log1p(-token_loss));
  const double in_a_row = std::ceil(ring.patience);
  const double elections = token_loss * std::pow(lap_fails, in_a_row - 1) / in_a_row +
                           ring.faults.holder_death.value() / ring.size();
  const double repeats = std::expm1(-ring.size() * std::log1p(-copy_lost * copy_lost));
  const Seconds delay = elections / fault * repeats * ring.patience * Seconds(ring.mfct);
  // Any longer and no ring carries anything; this keeps it within the range of the clock.
  constexpr Seconds longest_delay{100};
  return elections > 0 ? nearest_tick(std::min(delay, longest_delay)) : Ticks{0};
}

/// The polling ring whose frames each take `latency + stall` longer. The switch-over is rounded up,
/// so that an upper bound stays valid.
PollingRing polled(const DrrnRing& ring, Ticks latency, Ticks stall, Probability token_loss) {
  const int stations = ring.size();
  const Ticks lap = ring.idle_lap() + latency - ring.latency(stations);
  PollingRing polling{std::vector<Service>(static_cast<std::size_t>(stations)),
                      Distribution::constant((lap + Ticks{stations - 1}) / stations),
                      ring.flows,
                      {token_loss, outage_law(ring), {}}};
  for (Flow& flow : polling.flows) {
    flow.frame = flow.frame.times(ring.store_and_forward ? stations : 1).plus(latency + stall);
  }
  return polling;
}

}  // namespace

PollingRing as_polling(const DrrnRing& ring, Probability token_loss) {
  const Seconds stall = ring.size() * token_loss.value() * outage_law(ring).mean();
  return polled(ring, ring.latency(ring.size()), nearest_tick(stall), token_loss);
}

Distribution outage_law(const DrrnRing& ring) {
  return Distribution::uniform(ring.mfct - ring.slowest_lap(), ring.mfct)
      .plus(lost_ballot_delay(ring));
}

Capacity capacity(const DrrnRing& ring, Probability token_loss) {
  Capacity room = capacity(as_polling(ring, token_loss), token_loss);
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
