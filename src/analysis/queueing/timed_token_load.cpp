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
};

std::vector<Tap> taps_of(const TimedTokenRing& ring) {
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
    taps.push_back(tap);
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
      : taps_(taps_of(ring)),
        ttrt_(in_seconds(ring.ttrt())),
        latency_(in_seconds(ring.latency())),
        stalled_(ring.size() * token_fault.value() * in_seconds(outage_law(ring).mean())) {}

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
  [[nodiscard]] Rotation at(double rotation, double scale) const {
    const double holding = std::max(ttrt_ - rotation, 0.0);
    Rotation flow;
    double taken = 0;  // by the station's higher priorities
    for (std::size_t index = 0; index < taps_.size(); ++index) {
      const Tap& tap = taps_[index];
      const bool first = index == 0 || taps_[index - 1].station != tap.station;
      taken = first || taps_[index - 1].synchronous ? 0 : taken;
      const double demand = scale * tap.load * (rotation + stalled_);
      const double least = tap.synchronous ? tap.allowance : holding - tap.allowance - taken;
      const double most = tap.synchronous || holding == 0
                              ? std::max(least, 0.0)
                              : holding * (1 - tap.allowance / (ttrt_ - latency_)) +
                                    std::min(tap.longest_frame, ttrt_);
      const double extra = tap.saturated_frame > 0 ? std::max(least - demand, 0.0) : 0;
      const double need = demand > 0 ? demand / most : 0;
      if (need > flow.need) {
        flow.need = need;
        flow.station = tap.station;
      }
      flow.busy += demand + extra;
      flow.frames +=
          scale * tap.rate * (rotation + stalled_) + (extra > 0 ? extra / tap.saturated_frame : 0);
      taken += demand + extra;
    }
    return flow;
  }

  std::vector<Tap> taps_;
  double ttrt_;
  double latency_;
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
