#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>

#include "analysis/estimators/headway.hpp"
#include "analysis/estimators/settings.hpp"
#include "analysis/estimators/subject.hpp"
#include "sim/workers.hpp"

namespace fddisim {

/// The estimation of one point: what every estimator needs, and what they have spent together.
struct Job {
  /// A nearly idle ring jumps over so many passes in seconds. Beyond them, counts lose their
  /// digits.
  static constexpr double most_passes = 0x1p53;

  const Subject& subject;
  const Settings& settings;
  Workers& workers;
  OnRound on_round;
  /// The parent of all its random streams.
  StreamKey key;
  /// Started when the point's `max_time` began to run: `const Timer clock(workers)`.
  Timer clock;
  /// What earlier jobs of the point have used of it.
  Seconds used_before = clock.elapsed();

  /// Passes to discard at the start of each ring.
  Passes warmup = 0;
  /// False if time ran out before the rings had forgotten their empty start.
  bool warm = true;
  /// All passes simulated, in pilots and warm-ups too.
  Passes simulated = 0;
  /// Over all batches, those of warm-ups too.
  Peaks peaks = {};
  int streams = 0;
  /// Misses below the floor are to be estimated all the same.
  bool below_floor = false;

  /// All that running the job changes, and that a resumed study must therefore get back.
  auto state() { return std::tie(warmup, warm, simulated, peaks, streams); }

  /// Streams are made one after another on one thread, so their order names them.
  StreamKey new_stream() { return key / streams++; }

  /// Whether this share of the time that was left for the job has passed. An interrupt takes it
  /// all, and so does the limit on passes.
  [[nodiscard]] bool spent(double share = 1) const {
    return workers.interrupted() ||
           (!settings.passes && static_cast<double>(simulated) >= most_passes) ||
           clock.elapsed() >= used_before + share * (settings.max_time - used_before);
  }

  /// How long it will still run, if its work so far must grow by this factor.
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
