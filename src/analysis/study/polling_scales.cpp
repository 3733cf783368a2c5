#include "analysis/study/polling_scales.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/queueing/throughput.hpp"

namespace fddisim {
namespace {

/// Anything that is drawn less often than this counts as rare.
constexpr double rare = 0.01;

double frames_per_pass(const PollingRing& ring, const Flow& flow, Seconds pass_time) {
  double frames = 0;
  for (const Source& source : flow.sources) {
    frames += source.saturated ? 1.0 / ring.stations() : source.rate() * in_seconds(pass_time);
  }
  return frames;
}

/// The weight of the rarest bin that reaches beyond `length`; 1 if there is none.
double rarest_bin(const Distribution& time, Seconds length = Seconds{-1}) {
  double rarest = 1;
  for (const Distribution::Bin& bin : time.bins()) {
    rarest = bin.high > length ? std::min(rarest, bin.weight) : rarest;
  }
  return rarest;
}

double rarest_passes(const PollingRing& ring, Seconds pass_time) {
  double rarest = 1 / rarest_bin(ring.switchover);
  for (const Flow& flow : ring.flows) {
    rarest =
        std::max(rarest, 1 / (frames_per_pass(ring, flow, pass_time) * rarest_bin(flow.frame)));
  }
  return rarest;
}

/// The longest outage that can matter, and its chance. `burst` is left for the caller.
Scales::Loss rare_outage(const PollingRing& ring, Seconds typical) {
  const Distribution& recovery = ring.faults.recovery;
  if (recovery.kind() != Distribution::Kind::exponential) {
    const double chance = rarest_bin(recovery, recovery.mean());
    return chance < rare ? Scales::Loss{chance, 0, recovery.max()} : Scales::Loss{1, 0, typical};
  }
  // Outages this far beyond the longest deadline add less than 1e-3 to its misses.
  constexpr double means_beyond = 9;
  Seconds outage = means_beyond * recovery.mean();
  for (const Flow& flow : ring.flows) {
    for (const Ticks deadline : flow.deadlines) {
      outage = std::max<Seconds>(outage, deadline + means_beyond * recovery.mean());
    }
  }
  outage = std::min<Seconds>(outage, recovery.max());
  return {std::exp(-outage / recovery.mean()), 0, outage};
}

Seconds mean_frame_time(const Throughput& flowing) {
  return flowing.pass_time * flowing.utilisation / flowing.frames_per_pass;
}

}  // namespace

// These follow from treating the busiest queue as a fluid, or as a reflected Brownian motion.
Scales scales_of(const PollingRing& ring) {
  const Throughput flowing = throughput(ring, ring.faults.token_loss);
  const double offered = std::min(capacity(ring, ring.faults.token_loss).offered, 1 - 1e-12);
  const double queue_spare = 1 - flowing.queue_load;
  const double spare = (1 - offered) * queue_spare;
  const double stations = ring.stations();
  const Seconds rotation = stations * flowing.pass_time;

  const Distribution& recovery = ring.faults.recovery;
  const auto with_burst = [&](Scales::Loss loss) {
    loss.burst =
        1 + flowing.frames_per_pass * ((loss.outage + rotation) / flowing.pass_time) / spare;
    return loss;
  };
  // A frame falls into an outage in proportion to its length.
  const Seconds outage(
      recovery.max() > Ticks{0} ? recovery.second_moment() / in_seconds(recovery.mean()) : 0);
  const Scales::Loss rare_loss = with_burst(rare_outage(ring, outage));
  const double long_outage = (rare_loss.chance < 1 ? rare_loss.outage : recovery.max()) / rotation;
  // Limited service works a backlog off frame by frame, and the others by a share in each rotation.
  const double drain_rotations = flowing.queue_load * long_outage / spare +
                                 std::log1p(long_outage) / -std::log(std::max(offered, 0.1));
  return {.pass_time = flowing.pass_time,
          .frames_per_pass = flowing.frames_per_pass,
          .idle_pass_time = ring.switchover.mean(),
          .frame_time = mean_frame_time(flowing),
          .relaxation =
              stations * (1 / (1 - offered) + 2 * flowing.queue_load / (queue_spare * queue_spare)),
          .drain = stations * drain_rotations,
          .spare = spare,
          .wait_decay = std::max(rotation, mean_frame_time(flowing)) / spare,
          .queue_burst = 1 / (spare * spare),
          .typical_loss = with_burst({1, 0, outage}),
          .rare_loss = rare_loss,
          .rarest = rarest_passes(ring, flowing.pass_time)};
}

int sources_with_phase(const PollingRing& ring) {
  int count = 0;
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      count += source.poisson() || source.saturated ? 0 : 1;
    }
  }
  return count;
}

// Splitting climbs toward a miss by steps that are each fairly likely. It overlooks a miss that
// needs one very unlikely draw, or phases that its copies cannot draw again.
std::string obstacle_to_splitting(const PollingRing& ring) {
  if (sources_with_phase(ring) > 1) {
    return "cannot vary the phases of periodic sources";
  }
  const Throughput flowing = throughput(ring, ring.faults.token_loss);
  const Seconds frame = mean_frame_time(flowing);
  const auto leaps = [&](const Distribution& time, double share) {
    if (time.kind() == Distribution::Kind::exponential) {
      return time.mean() > frame / 5;
    }
    return time.max() > 2 * frame && share * rarest_bin(time, 2 * frame) < rare;
  };
  const bool any_leaps =
      leaps(ring.switchover, 1) || std::ranges::any_of(ring.flows, [&](const Flow& flow) {
        return leaps(flow.frame,
                     frames_per_pass(ring, flow, flowing.pass_time) / flowing.frames_per_pass);
      });
  return any_leaps ? "would overlook misses that one rare long frame or switch-over causes" : "";
}

}  // namespace fddisim
