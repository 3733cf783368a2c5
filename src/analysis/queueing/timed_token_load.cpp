#include "analysis/queueing/timed_token_load.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "models/queues/queue_layout.hpp"
#include "models/timed_token/mac_layout.hpp"

namespace fddisim {
namespace {

/// The largest value from `low` to `high` for which something holds that fails beyond it.
template <class Holds>
double last_that(double low, double high, Holds holds) {
  for (int step = 0; step < 50; ++step) {
    const double middle = std::sqrt(low * high);
    (holds(middle) ? low : high) = middle;
  }
  return low;
}

/// One queue, with times in seconds.
struct Tap {
  int station;
  bool synchronous;
  /// H, or the threshold.
  double allowance;
  double load = 0;
  double rate = 0;
  /// The mean, if a source is saturated.
  double saturated_frame = 0;
  double shortest_frame = HUGE_VAL;
  double longest_frame = 0;
  /// The times that it may use the token, for each round of as many passes as there are stations.
  double turns = 1;
};

/// The chance that a pass has a fault that ends in a claim. A duplicate token may not.
double restart_chance(const TimedTokenRing& ring, Probability token_fault) {
  const double own = ring.token_fault().value();
  return token_fault.value() * (own > 0 ? 1 - ring.faults.duplicate_token.value() / own : 1);
}

/// After a claim the token starts at the winner. Nobody may send in its first rotation, and only
/// synchronous frames in the second, so a queue's first turn comes after `first` passes. With the
/// chance p of a restart in each pass and q = 1 - p, a token lasts 1/p passes and gives the queue
/// q^first / (1 - q^n) turns.
double turns_of(const Tap& tap, int stations, int winner, double restart) {
  if (restart <= 0) {
    return 1;
  }
  const int first =
      (tap.synchronous ? 1 : 2) * stations + (tap.station - winner + stations) % stations;
  const double log_survival = std::log1p(-restart);
  return stations * restart * std::exp(first * log_survival) / -std::expm1(stations * log_survival);
}

/// The mean time in seconds by which corrupted claim frames hold up a claim. The winner repeats its
/// frame until one gets all the way round; what follows after T_Max is left out.
double claim_delay(const TimedTokenRing& ring) {
  return std::min(std::expm1(ring.claim_hazard() * ring.size()) * in_seconds(ring.claim_time()),
                  in_seconds(ring.t_max));
}

std::vector<Tap> taps_of(const TimedTokenRing& ring, double restart) {
  const int winner = ring.winner();
  const QueueLayout layout(ring.flows, ring.size());
  std::vector<Tap> taps;
  for (const QueueLayout::Queue& queue : layout.queues) {
    if (queue.first_feed == queue.end_feed) {
      continue;
    }
    const int station = layout.feeds[queue.first_feed].source.station;
    Tap tap{station, queue.access.synchronous,
            in_seconds(queue.access.synchronous
                           ? ring.stations[static_cast<std::size_t>(station)].sync_allocation
                           : ring.thresholds.at(static_cast<std::size_t>(queue.access.priority)))};
    for (std::size_t feed = queue.first_feed; feed < queue.end_feed; ++feed) {
      const Source& source = layout.feeds[feed].source;
      const Distribution& frame = layout.flows[layout.feeds[feed].flow].frame;
      tap.rate += source.rate();
      tap.load += source.rate() * in_seconds(frame.mean());
      tap.saturated_frame = source.saturated ? in_seconds(frame.mean()) : tap.saturated_frame;
      tap.shortest_frame = std::min(tap.shortest_frame, in_seconds(frame.min()));
      tap.longest_frame = std::max(tap.longest_frame, in_seconds(frame.max()));
    }
    if (tap.synchronous && tap.shortest_frame == tap.longest_frame) {
      tap.allowance = std::floor(tap.allowance / tap.longest_frame + 1e-9) * tap.longest_frame;
    }
    tap.turns = turns_of(tap, ring.size(), winner, restart);
    taps.push_back(tap);
  }
  if (restart > 0) {
    // In the order in which a new token reaches them.
    std::rotate(taps.begin(), std::ranges::lower_bound(taps, winner, {}, &Tap::station),
                taps.end());
  }
  return taps;
}

/// The flow of a ring whose mean rotation is given.
struct Rotation {
  double busy = 0;
  double frames = 0;
  /// The largest share that a queue needs of what it can get, and that queue's station.
  double need = 0;
  int station = 0;
};

class Fluid {
 public:
  Fluid(const TimedTokenRing& ring, Probability token_fault)
      : taps_(taps_of(ring, restart_chance(ring, token_fault))),
        ttrt_(in_seconds(ring.ttrt())),
        latency_(in_seconds(ring.latency())),
        survival_(std::pow(1 - restart_chance(ring, token_fault), ring.size())),
        stalled_(ring.size() * (token_fault.value() * in_seconds(outage_law(ring).mean()) +
                                restart_chance(ring, token_fault) * claim_delay(ring))) {}

  [[nodiscard]] const std::vector<Tap>& taps() const { return taps_; }
  [[nodiscard]] double idle() const { return latency_ + stalled_; }

  /// With all offered traffic times `scale`, each queue taking what it needs.
  [[nodiscard]] Rotation settle(double scale) const {
    return at(
        last_that(latency_, 2 * ttrt_,
                  [&](double rotation) { return latency_ + at(rotation, scale).busy > rotation; }),
        scale);
  }

 private:
  // A station's holding times average T less the mean rotation (Sevcik and Johnson), and none
  // exceeds T - D. That bounds what a threshold leaves of them, from both sides.
  //
  // Claims crowd the asynchronous frames into the few rotations in which they may be sent, so those
  // are longer than the mean. Before a queue's turn, the queues nearer to the winner have always
  // had theirs; the others have had one only if the token is a rotation older.
  [[nodiscard]] Rotation at(double rotation, double scale) const {
    const double holding = std::max(ttrt_ - rotation, 0.0);
    const auto demand_of = [&](const Tap& tap) { return scale * tap.load * (rotation + stalled_); };
    const auto crowds = [](const Tap& tap) { return !tap.synchronous && tap.turns > 0; };
    double crowding = 0;
    for (const Tap& tap : taps_) {
      crowding += crowds(tap) ? demand_of(tap) * (survival_ / tap.turns - 1) : 0;
    }
    Rotation flow;
    double taken = 0;  // by the station's higher priorities
    for (std::size_t index = 0; index < taps_.size(); ++index) {
      const Tap& tap = taps_[index];
      const bool first = index == 0 || taps_[index - 1].station != tap.station;
      taken = first || taps_[index - 1].synchronous ? 0 : taken;
      const double demand = demand_of(tap);
      const double least = tap.synchronous ? tap.allowance : holding - tap.allowance - taken;
      const double most =
          tap.synchronous || holding == 0
              ? std::max(least, 0.0)
              : std::max(holding - crowding, 0.0) * (1 - tap.allowance / (ttrt_ - latency_)) +
                    std::min(tap.longest_frame, ttrt_);
      const double extra = tap.saturated_frame > 0 ? std::max(tap.turns * least - demand, 0.0) : 0;
      const double need = demand > 0 ? demand / (tap.turns * most) : 0;
      if (need > flow.need) {
        flow.need = need;
        flow.station = tap.station;
      }
      flow.busy += demand + extra;
      flow.frames +=
          scale * tap.rate * (rotation + stalled_) + (extra > 0 ? extra / tap.saturated_frame : 0);
      taken += demand + extra;
      crowding += crowds(tap) ? demand * (1 - survival_) / tap.turns : 0;
    }
    return flow;
  }

  std::vector<Tap> taps_;
  double ttrt_;
  double latency_;
  /// The chance that a token lasts a rotation.
  double survival_;
  /// The mean outage in a rotation.
  double stalled_;
};

/// A station with a saturated priority never gets to a lower one whose threshold is no lower.
const Tap* starved_tap(const std::vector<Tap>& taps) {
  double blocked_from = HUGE_VAL;
  for (std::size_t index = 0; index < taps.size(); ++index) {
    const Tap& tap = taps[index];
    blocked_from = index > 0 && taps[index - 1].station == tap.station ? blocked_from : HUGE_VAL;
    if (tap.load > 0 && tap.allowance >= blocked_from) {
      return &tap;
    }
    if (!tap.synchronous && tap.saturated_frame > 0) {
      blocked_from = std::min(blocked_from, tap.allowance);
    }
  }
  return nullptr;
}

}  // namespace

Capacity capacity(const TimedTokenRing& ring, Probability token_fault) {
  const Fluid fluid(ring, token_fault);
  Capacity result{0, std::numeric_limits<double>::infinity(), 0, 0};
  for (const Tap& tap : fluid.taps()) {
    result.offered += tap.load;
  }
  if (result.offered == 0) {
    return result;
  }
  if (const Tap* starved = starved_tap(fluid.taps())) {
    return {result.offered, 0, starved->station, starved->load};
  }
  const double most = last_that(1e-9 / result.offered, 1 / result.offered,
                                [&](double scale) { return fluid.settle(scale).need < 1; });
  result.limit = most * result.offered;
  result.station = fluid.settle(most).station;
  for (const Tap& tap : fluid.taps()) {
    result.station_offered += tap.station == result.station ? tap.load : 0;
  }
  return result;
}

Throughput throughput(const TimedTokenRing& ring, Probability token_fault) {
  const Fluid fluid(ring, token_fault);
  const Rotation flow = fluid.settle(1);
  const double rotation = fluid.idle() + flow.busy;
  return {Seconds(rotation / ring.size()), flow.busy / rotation, flow.frames / ring.size(),
          std::min(flow.need, 1 - 1e-9)};
}

Distribution outage_law(const TimedTokenRing& ring) {
  const auto [shortest, longest] = outage_range(ring);
  const MacFaults& faults = ring.faults;
  if (!ring.token_fault().possible()) {
    return Distribution::uniform(shortest, longest);
  }
  return Distribution::histogram(
      {{shortest, longest, ring.token_loss().value()},
       {ring.latency(), ring.latency(), faults.duplicate_token.value()},
       {faults.downtime + 2 * ring.latency(),
        faults.downtime + longest - shortest + 2 * ring.latency(), faults.holder_death.value()}});
}

}  // namespace fddisim
