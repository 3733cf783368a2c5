#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/run/run_point.hpp"

namespace fddisim {

/// How many times more a method gets out of a token pass, and out of a second, than direct
/// simulation. Runs overshoot their precision by different amounts, so each run's effort is scaled
/// by its own relative variance. Pilot runs and warm-ups count as effort.
struct Speedup {
  double passes;
  double seconds;
  /// Direct simulation saw no miss, so the true figures are higher than these.
  bool at_least;
  /// Their intervals reach this factor below and above them; NaN if that is not known. It allows
  /// for the errors of the two variances, but not for the noise of the clock.
  double factor;
};

struct ComparedRun {
  /// The method that was asked for; `result` has the one that ran.
  Method method;
  PointResult result;
  /// Empty for direct simulation itself, and for a run that saw nothing.
  std::optional<Speedup> speedup;
};

/// One point run by several methods to the same precision. Direct simulation comes first. If the
/// ring is overloaded, there is only that one result.
struct Comparison {
  std::vector<ComparedRun> runs;
};

/// Runs direct simulation, Injection Simulation if the ring can lose its token, `auto`, and the
/// point's own method if it is another.
Comparison compare_methods(const Point& point, std::size_t index, const RunContext& context);

}  // namespace fddisim
