#pragma once

#include <cstddef>
#include <optional>
#include <span>

#include "analysis/study/results.hpp"
#include "analysis/trace/miss_search.hpp"

namespace fddisim {

/// One miss that stands for those of a run.
struct TypicalMiss {
  /// The index of the point that it is a miss of.
  std::size_t point;
  /// If that has no trace, its `method` says why.
  DrawnMiss drawn;
  /// The search came upon far fewer misses than the run, so it may have overlooked their main
  /// cause.
  bool doubtful = false;
};

/// Draws a miss of the point with the highest miss probability, at the longest deadline that it was
/// seen to miss. The search has random numbers of its own, and ends early if the interrupt is
/// raised. Empty if no point that ran has a deadline.
std::optional<TypicalMiss> typical_miss(std::span<const Point> points,
                                        std::span<const PointResult> results, Interrupt& interrupt);

/// What led up to the first frame that misses its shortest deadline. Where none comes soon by
/// itself, it is a typical miss, and a warning says so.
Trace first_miss(const Point& point, Interrupt& interrupt);

}  // namespace fddisim
