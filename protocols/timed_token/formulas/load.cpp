#include "protocols/timed_token/formulas/load.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "models/queues/queue_layout.hpp"
#include "protocols/timed_token/model/mac_layout.hpp"

namespace fddisim {
namespace {

/// The largest value from `low` to `high` that satisfies `holds`, by bisection on a logarithmic
/// scale. `holds` must be true up to some value and false beyond it.
template <class Holds>
double largest_where(double low, double high, Holds holds) {
  constexpr int halvings = 50;  // about the precision of a double
  for (int step = 0; step < halvings; ++step) {
    const double middle = std::sqrt(low * high);
    (holds(middle) ? low : high) = middle;
  }
  return low;
}

/// One queue, with times in seconds.
struct FluidQueue {
  int station;
  bool synchronous;
  /// The synchronous allocation H, or the threshold of an asynchronous priority.
  double allowance;
  double load = 0;
  double rate = 0;
  /// Mean frame time of a saturated source; 0 if there is none.
  double saturated_frame = 0;
  double shortest_frame = HUGE_VAL;
  double longest_frame = 0;
  /// How often it may use the token per rotation, that is, per as many passes as there are
  /// stations.
  double turns = 1;
};

/// The chance that a pass has a fault that ends in a claim. A duplicate token may not.
double restart_chance(const TimedTokenRing& ring, Probability token_loss) {
  const double own = ring.token_loss().value();
  return token_loss.value() * (own > 0 ? 1 - ring.faults.duplicate_token.value() / own : 1);
}

/// After a claim the token starts at the winner. Nobody may send in its first rotation, and only
/// synchronous frames in the second, so a queue's first turn comes after `first` passes. With the
/// chance p of a restart in each pass and q = 1 - p, a token lasts 1/p passes and gives the queue
/// q^first / (1 - q^n) turns.
double turns_of(const FluidQueue& queue, int stations, int winner, double restart) {
  if (restart <= 0) {
    return 1;
  }
  const int first =
      (queue.synchronous ? 1 : 2) * stations + (queue.station - winner + stations) % stations;
  const double log_survival = std::log1p(-restart);
  return stations * restart * std::exp(first * log_survival) / -std::expm1(stations * log_survival);
}

/// The mean time in seconds by which corrupted claim frames hold up a claim. The winner repeats its
/// frame until one gets all the way round; what follows after T_Max is left out.
double claim_delay(const TimedTokenRing& ring) {
  return std::min(std::expm1(ring.claim_hazard() * ring.size()) * in_seconds(ring.claim_time()),
                  in_seconds(ring.t_max));
}

std::vector<FluidQueue> fluid_queues(const TimedTokenRing& ring, double restart) {
  const int winner = ring.winner();
  const QueueLayout layout(ring.flows, ring.size());
  std::vector<FluidQueue> queues;
  for (const QueueLayout::Queue& spec : layout.queues) {
    if (spec.first_feed == spec.end_feed) {
      continue;
    }
    const int station = layout.feeds[spec.first_feed].source.station;
    FluidQueue queue{
        station, spec.access.synchronous,
        in_seconds(spec.access.synchronous
                       ? ring.stations[static_cast<std::size_t>(station)].sync_allocation
                       : ring.thresholds.at(static_cast<std::size_t>(spec.access.priority)))};
    for (std::size_t feed = spec.first_feed; feed < spec.end_feed; ++feed) {
      const Source& source = layout.feeds[feed].source;
      const Distribution& frame = layout.flows[layout.feeds[feed].flow].frame;
      queue.rate += source.rate();
      queue.load += source.rate() * in_seconds(frame.mean());
      queue.saturated_frame = source.saturated ? in_seconds(frame.mean()) : queue.saturated_frame;
      queue.shortest_frame = std::min(queue.shortest_frame, in_seconds(frame.min()));
      queue.longest_frame = std::max(queue.longest_frame, in_seconds(frame.max()));
    }
    if (queue.synchronous && queue.shortest_frame == queue.longest_frame) {
      queue.allowance =
          std::floor(queue.allowance / queue.longest_frame + 1e-9) * queue.longest_frame;
    }
    queue.turns = turns_of(queue, ring.size(), winner, restart);
    queues.push_back(queue);
  }
  if (restart > 0) {
    // In the order in which a new token reaches them.
    std::rotate(queues.begin(), std::ranges::lower_bound(queues, winner, {}, &FluidQueue::station),
                queues.end());
  }
  return queues;
}

/// What a ring sends in one rotation of a given mean length: seconds busy, and frames.
struct RotationLoad {
  double busy = 0;
  double frames = 0;
  /// The largest share that a queue needs of what it can get, and that queue's station.
  double need = 0;
  int station = 0;
};

class Fluid {
 public:
  Fluid(const TimedTokenRing& ring, Probability token_loss)
      : queues_(fluid_queues(ring, restart_chance(ring, token_loss))),
        ttrt_(in_seconds(ring.ttrt())),
        latency_(in_seconds(ring.latency())),
        survival_(std::pow(1 - restart_chance(ring, token_loss), ring.size())),
        stalled_(ring.size() * (token_loss.value() * in_seconds(outage_law(ring).mean()) +
                                restart_chance(ring, token_loss) * claim_delay(ring))) {}

  [[nodiscard]] const std::vector<FluidQueue>& queues() const { return queues_; }
  [[nodiscard]] double idle() const { return latency_ + stalled_; }

  /// With all offered traffic times `scale`, each queue taking what it needs.
  [[nodiscard]] RotationLoad settle(double scale) const {
    return at(largest_where(
                  latency_, 2 * ttrt_,
                  [&](double rotation) { return latency_ + at(rotation, scale).busy > rotation; }),
              scale);
  }

 private:
  // A station's holding times average T less the mean rotation (Sevcik and Johnson, "Cycle time
  // properties of the FDDI token ring protocol"), and none exceeds T - D. That bounds what a
  // threshold leaves of them, from both sides.
  //
  // Claims crowd the asynchronous frames into the few rotations in which they may be sent, so those
  // are longer than the mean. Before a queue's turn, the queues nearer to the winner have always
  // had theirs; the others have had one only if the token is a rotation older.
  [[nodiscard]] RotationLoad at(double rotation, double scale) const {
    const double holding = std::max(ttrt_ - rotation, 0.0);
    const auto demand_of = [&](const FluidQueue& queue) {
      return scale * queue.load * (rotation + stalled_);
    };
    const auto crowds = [](const FluidQueue& queue) {
      return !queue.synchronous && queue.turns > 0;
    };
    double crowding = 0;
    for (const FluidQueue& queue : queues_) {
      crowding += crowds(queue) ? demand_of(queue) * (survival_ / queue.turns - 1) : 0;
    }
    RotationLoad flow;
    double taken = 0;  // by the station's higher priorities
    for (std::size_t index = 0; index < queues_.size(); ++index) {
      const FluidQueue& queue = queues_[index];
      const bool first = index == 0 || queues_[index - 1].station != queue.station;
      taken = first || queues_[index - 1].synchronous ? 0 : taken;
      const double demand = demand_of(queue);
      const double least = queue.synchronous ? queue.allowance : holding - queue.allowance - taken;
      const double most =
          queue.synchronous || holding == 0
              ? std::max(least, 0.0)
              : std::max(holding - crowding, 0.0) * (1 - queue.allowance / (ttrt_ - latency_)) +
                    std::min(queue.longest_frame, ttrt_);
      const double extra =
          queue.saturated_frame > 0 ? std::max(queue.turns * least - demand, 0.0) : 0;
      const double need = demand > 0 ? demand / (queue.turns * most) : 0;
      if (need > flow.need) {
        flow.need = need;
        flow.station = queue.station;
      }
      flow.busy += demand + extra;
      flow.frames += scale * queue.rate * (rotation + stalled_) +
                     (extra > 0 ? extra / queue.saturated_frame : 0);
      taken += demand + extra;
      crowding += crowds(queue) ? demand * (1 - survival_) / queue.turns : 0;
    }
    return flow;
  }

  std::vector<FluidQueue> queues_;
  double ttrt_;
  double latency_;
  /// The chance that a token lasts a rotation.
  double survival_;
  /// The mean outage in a rotation.
  double stalled_;
};

/// A station with a saturated priority never gets to a lower one whose threshold is no lower.
const FluidQueue* starved_queue(const std::vector<FluidQueue>& queues) {
  double blocked_from = HUGE_VAL;
  for (std::size_t index = 0; index < queues.size(); ++index) {
    const FluidQueue& queue = queues[index];
    blocked_from =
        index > 0 && queues[index - 1].station == queue.station ? blocked_from : HUGE_VAL;
    if (queue.load > 0 && queue.allowance >= blocked_from) {
      return &queue;
    }
    if (!queue.synchronous && queue.saturated_frame > 0) {
      blocked_from = std::min(blocked_from, queue.allowance);
    }
  }
  return nullptr;
}

}  // namespace

Capacity capacity(const TimedTokenRing& ring, Probability token_loss) {
  const Fluid fluid(ring, token_loss);
  Capacity result{0, std::numeric_limits<double>::infinity(), 0, 0};
  for (const FluidQueue& queue : fluid.queues()) {
    result.offered += queue.load;
  }
  if (result.offered == 0) {
    return result;
  }
  if (const FluidQueue* starved = starved_queue(fluid.queues())) {
    return {result.offered, 0, starved->station, starved->load};
  }
  const double most = largest_where(1e-9 / result.offered, 1 / result.offered,
                                    [&](double scale) { return fluid.settle(scale).need < 1; });
  result.limit = most * result.offered;
  result.station = fluid.settle(most).station;
  for (const FluidQueue& queue : fluid.queues()) {
    result.station_offered += queue.station == result.station ? queue.load : 0;
  }
  return result;
}

Throughput throughput(const TimedTokenRing& ring, Probability token_loss) {
  const Fluid fluid(ring, token_loss);
  const RotationLoad flow = fluid.settle(1);
  const double rotation = fluid.idle() + flow.busy;
  return {Seconds(rotation / ring.size()), flow.busy / rotation, flow.frames / ring.size(),
          std::min(flow.need, 1 - 1e-9)};
}

Distribution outage_law(const TimedTokenRing& ring) {
  const auto [shortest, longest] = outage_range(ring);
  const MacFaults& faults = ring.faults;
  if (!ring.token_loss().possible()) {
    return Distribution::uniform(shortest, longest);
  }
  return Distribution::histogram(
      {{shortest, longest, ring.token_destroyed().value()},
       {ring.latency(), ring.latency(), faults.duplicate_token.value()},
       {faults.downtime + 2 * ring.latency(),
        faults.downtime + longest - shortest + 2 * ring.latency(), faults.holder_death.value()}});
}

}  // namespace fddisim
