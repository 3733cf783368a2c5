#pragma once

#include <span>

#include "analysis/run/trials.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

/// Finds the smallest deadline that meets a point's target, and the tail curve that leads to it.
///
/// Rough runs on ever longer grids of deadlines bracket the answer. One last run, with a fine grid
/// across the bracket, gives the result.
PointResult search_target(const Point& point, Trials& trials);

/// Adds the figures of a point that need such a search each: its target if the result lacks it, the
/// flows' own targets, and the percentiles of the wait.
void add_tail_figures(const Point& point, Trials& trials, PointResult& result);

/// Reads the answer off a tail curve: miss results in ascending order of deadline. Its interval
/// runs from the last deadline shown to miss more often than `target` to the first shown to miss
/// less often. Within it, the logarithm of the curve is interpolated.
Estimate invert_tail(std::span<const MissResult> curve, Probability target);

}  // namespace fddisim
