#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>

#include "analysis/sampling/progress.hpp"
#include "analysis/sampling/settings.hpp"
#include "analysis/sampling/simulation_model.hpp"
#include "analysis/statistics/ratio.hpp"
#include "sim/work/workers.hpp"

namespace fddisim {

/// The estimation of one point: what every estimator needs, and what they have spent together.
struct Job {
  /// The limit on the passes of a job: beyond 2^53, counts in doubles are inexact. A nearly idle
  /// ring can jump that far in seconds.
  static constexpr double most_passes = 0x1p53;

  const SimulationModel& model;
  const Settings& settings;
  Workers& workers;
  Listener listener;
  /// The parent of all its random streams.
  StreamKey key;
  /// Started when the point's `max_time` began to run: `const Timer clock(workers)`.
  Timer clock;
  /// The part of `max_time` that earlier jobs of the point have used.
  Seconds used_before = clock.elapsed();

  /// Passes to discard at the start of each ring.
  Passes warmup = 0;
  /// False if time ran out before the rings had forgotten their empty start.
  bool warm = true;
  /// All passes simulated, in pilots and warm-ups too.
  Passes simulated = 0;
  /// The longest times seen in any batch, warm-ups included.
  Peaks peaks = {};
  int streams = 0;
  /// The rounds so far. After each, the run may look at its verdicts.
  int rounds = 0;
  /// The nominal cost of their batches.
  Seconds cost{0};
  /// Whether misses below the floor are to be estimated, and not only bounded.
  bool below_floor = false;

  /// All that running the job changes, and that a resumed study must therefore get back.
  auto state() { return std::tie(warmup, warm, simulated, peaks, streams); }

  /// Streams are made one after another on one thread, so their order names them.
  StreamKey new_stream() { return key / streams++; }

  /// The highest chance of token loss that the job answers for, extrapolations included.
  [[nodiscard]] Probability highest_token_loss() const {
    Probability highest = model.token_loss;
    for (const Probability rate : settings.extrapolate) {
      highest = rate.value() > highest.value() ? rate : highest;
    }
    return highest;
  }

  /// Whether this share of the time that was left for the job has passed. An interrupt takes it
  /// all, and so does the limit on passes.
  [[nodiscard]] bool spent(double share = 1) const {
    return workers.interrupted() ||
           (!settings.passes && static_cast<double>(simulated) >= most_passes) ||
           clock.elapsed() >= used_before + share * (settings.max_time - used_before);
  }

  /// The wall-clock time still needed if the work so far must grow by the factor `growth`.
  [[nodiscard]] Seconds time_left(double growth) const {
    const Seconds used = clock.elapsed();
    const Seconds allowed = std::max(settings.max_time - used, Seconds{0});
    return std::isfinite(growth)
               ? std::clamp((growth - 1) * (used - used_before), Seconds{0}, allowed)
               : allowed;
  }

  /// Time ran out so long ago that even a batch under way is to be dropped.
  [[nodiscard]] bool overdue() const {
    constexpr Seconds grace{0.5};
    return clock.elapsed() > settings.max_time + std::max(grace, settings.max_time / 40) ||
           workers.since_interrupt() > 4 * grace;
  }
};

}  // namespace fddisim
