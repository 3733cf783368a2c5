#include "analysis/protocol/scales.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {
namespace {

/// Anything that is drawn less often than this counts as rare.
constexpr double rare = 0.01;

double frames_per_pass(const RingSummary& ring, const Flow& flow, Seconds pass_time) {
  double frames = 0;
  for (const Source& source : flow.sources) {
    frames += source.saturated ? 1.0 / ring.stations : source.rate() * in_seconds(pass_time);
  }
  return frames;
}

/// The mean number of passes between two of the rarest kind of frame or switch-over.
double rarest_passes(const RingSummary& ring, Seconds pass_time) {
  double rarest = 1 / ring.switchover.rarest_weight();
  for (const Flow& flow : ring.flows) {
    rarest =
        std::max(rarest, 1 / (frames_per_pass(ring, flow, pass_time) * flow.frame.rarest_weight()));
  }
  return rarest;
}

/// How a ring's sources depart from single frames at a steady rate.
struct Clumping {
  /// The most frames that typically come together, and the time over which they come.
  double frames = 1;
  Seconds span{0};
  /// The time in which a source shows all that it does.
  Seconds cycle{0};
};

/// The longest run of recorded frames that come faster than queues are sure to drain. `haste` is
/// that rate over their mean rate. At the mean rate itself, any long recording would be one clump.
Clumping clumping_of(const Replay& replay, double haste) {
  const Seconds gap = Seconds(replay.cycle) / haste / static_cast<double>(replay.frames.size());
  Clumping most{1, Seconds{0}, replay.cycle};
  std::size_t first = 0;
  for (std::size_t row = 0; row < replay.frames.size(); ++row) {
    const auto ahead = [&] {
      return static_cast<double>(row - first) -
             (replay.frames[row].arrival - replay.frames[first].arrival) / gap;
    };
    first = ahead() < 0 ? row : first;
    if (1 + ahead() > most.frames) {
      most = {1 + ahead(), replay.frames[row].arrival - replay.frames[first].arrival, replay.cycle};
    }
  }
  return most;
}

Clumping clumping_of(const std::vector<Flow>& flows, double haste) {
  Clumping most;
  for (const Flow& flow : flows) {
    const Replay* seen = nullptr;
    for (const Source& source : flow.sources) {
      Clumping own;
      if (source.bursts) {
        const Seconds on = source.bursts->on.mean();
        own = {std::max(1.0, on / source.gap.mean()), on, on + source.bursts->off.mean()};
      } else if (source.replay && source.replay.get() != seen) {
        seen = source.replay.get();
        own = clumping_of(*seen, haste);
      }
      most = {std::max(most.frames, own.frames * source.message), std::max(most.span, own.span),
              std::max(most.cycle, own.cycle)};
    }
  }
  return most;
}

/// Sources that keep their place relative to each other for ever, or nearly so.
struct Phases {
  /// The sources with a random phase of their own, plus one for all that follow the shared clock.
  int count = 0;
  /// The longest mean gap of any such source.
  Seconds period{0};
  /// Whether random, bursty or saturated sources keep the ring from repeating itself.
  bool randomised = false;
};

Phases phases_of(const std::vector<Flow>& flows) {
  Phases phases;
  bool shared_clock = false;
  for (const Flow& flow : flows) {
    for (const Source& source : flow.sources) {
      phases.randomised =
          phases.randomised || source.memoryless() || source.saturated || source.bursts;
      if (!source.memoryless() && !source.saturated) {
        shared_clock = shared_clock || source.phase || source.replay;
        phases.period = std::max(phases.period, source.gap.mean());
        phases.count += source.phase || source.replay ? 0 : 1;
      }
    }
  }
  phases.count += shared_clock ? 1 : 0;
  return phases;
}

/// The longest outage that can matter, and its chance. `burst` is left for the caller.
Scales::Loss rare_outage(const RingSummary& ring, Seconds typical) {
  const Distribution& recovery = ring.recovery;
  if (recovery.kind() != Distribution::Kind::exponential) {
    const double chance = recovery.rarest_weight(recovery.mean());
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

/// The time over which a streak of misses may stretch. Sources that have less than a thousandth of
/// their flow's frames are left out.
Seconds streak_span(const std::vector<Flow>& flows, Seconds rotation) {
  // Random gaps get this many standard deviations on top.
  constexpr double deviations = 4;
  Seconds span{0};
  for (const Flow& flow : flows) {
    const double gaps = flow.has_streaks() ? flow.rule.in_a_row - 1 : 0;
    for (const Source& source : flow.sources) {
      if (source.saturated) {
        span = std::max(span, gaps * rotation);
      } else if (source.rate() >= 1e-3 * flow.rate()) {
        const double messages = std::ceil(gaps / source.message);
        const Seconds gap(source.message / source.rate());
        const bool regular = !source.bursts && !source.replay;
        const Seconds deviation = regular ? Seconds(std::sqrt(source.gap.variance())) : gap;
        span = std::max(span, messages * gap + deviations * std::sqrt(messages) * deviation);
      }
    }
  }
  return span;
}

Seconds mean_frame_time(const Throughput& flowing) {
  return flowing.frames_per_pass > 0
             ? flowing.pass_time * flowing.utilisation / flowing.frames_per_pass
             : Seconds{0};
}

}  // namespace

Seconds length_biased_mean(const Distribution& time) {
  return Seconds(time.max() > Ticks{0} ? time.second_moment() / in_seconds(time.mean()) : 0);
}

// The scales treat the busiest queue as a fluid, or as a reflected Brownian motion. With the
// offered load r, and the share u of its service limit that the busiest queue needs:
//
//   spare capacity    s = (1 - r) (1 - u)
//   relaxation        1 / (1 - r) + 2 u / (1 - u)^2 rotations, plus the time to send a clump
//   drain             u L / s + ln(1 + L) / -ln(r) rotations, after an outage of L rotations
//   burst of a loss   1 + (frames that arrive in the outage and one rotation) / s
//   burst of a queue  (frames in a clump) / s^2
Scales scales_of(const RingSummary& ring) {
  const Throughput& flowing = ring.flowing;
  const double offered = std::min(ring.offered, 1 - 1e-12);
  const double queue_spare = 1 - flowing.queue_load;
  const double spare = (1 - offered) * queue_spare;
  const double stations = ring.stations;
  const Seconds rotation = stations * flowing.pass_time;

  const Distribution& recovery = ring.recovery;
  const auto with_burst = [&](Scales::Loss loss) {
    loss.burst =
        1 + flowing.frames_per_pass * ((loss.outage + rotation) / flowing.pass_time) / spare;
    return loss;
  };
  // A frame falls into an outage in proportion to its length.
  const Seconds outage = length_biased_mean(recovery);
  const Scales::Loss rare_loss = with_burst(rare_outage(ring, outage));
  const double long_outage = (rare_loss.chance < 1 ? rare_loss.outage : recovery.max()) / rotation;
  // Limited service works a backlog off frame by frame, and the others by a share in each rotation.
  const double drain_rotations = flowing.queue_load * long_outage / spare +
                                 std::log1p(long_outage) / -std::log(std::max(offered, 0.1));
  // Halfway, on a logarithmic scale, from the mean rate to what the ring can carry.
  const Clumping clump =
      clumping_of(ring.flows, 1 / std::sqrt(std::max({offered, flowing.queue_load, 1e-12})));
  const double clump_passes =
      (clump.span + (clump.frames - 1) * mean_frame_time(flowing) / spare) / flowing.pass_time;
  // Rings with phases of their own differ for ever, so many short runs tell more than a long one.
  const Phases phases = phases_of(ring.flows);
  // A ring runs for enough passes, and enough frames, to repay the cost of making it.
  constexpr double least_run = 1 << 17;
  const double frames_of_a_run = phases.count > 0 ? 256 : 8192;
  const double run =
      std::max(least_run, ring.flows.empty() ? 0 : frames_of_a_run / flowing.frames_per_pass);
  // A ring with unlucky phases, and no random traffic, misses again and again for all of its run.
  const double stuck =
      phases.count > 1 && !phases.randomised ? run * flowing.frames_per_pass / phases.count : 0;
  return {.pass_time = flowing.pass_time,
          .frames_per_pass = flowing.frames_per_pass,
          .frame_time = mean_frame_time(flowing),
          .relaxation = stations * (1 / (1 - offered) +
                                    2 * flowing.queue_load / (queue_spare * queue_spare)) +
                        clump_passes,
          .streak = streak_span(ring.flows, rotation) / flowing.pass_time,
          .drain = stations * drain_rotations,
          .spare = spare,
          .queue_burst = std::max(clump.frames / (spare * spare), stuck),
          .typical_loss = with_burst({1, 0, outage}),
          .rare_loss = rare_loss,
          .rarest = std::max(clump.frames * rarest_passes(ring, flowing.pass_time),
                             clump.cycle / flowing.pass_time / 20),
          .period = phases.period / flowing.pass_time,
          .run = run};
}

void allow_for_rare_faults(const FaultMix& faults, Scales& scales) {
  if (faults.rarest_share() < rare) {
    scales.rare_loss.chance = faults.rarest_share();
  }
}

bool has_phases(const std::vector<Flow>& flows) { return phases_of(flows).count > 0; }

}  // namespace fddisim
