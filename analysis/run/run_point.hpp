#pragma once

#include <cstddef>
#include <string>

#include "analysis/run/trials.hpp"
#include "analysis/sampling/job.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

/// Runs a point, unless its ring is overloaded. `index` is its place in the study, and names its
/// random streams together with its seed.
PointResult run_point(const Point& point, std::size_t index, const RunContext& context);

/// What `check` says of a point, without running it.
struct PointReview {
  Value::Map parameters;
  Ticks ttrt;
  Capacity capacity;
  std::vector<std::string> warnings;
  Metrics metrics;
  bool has_traffic = true;
};

PointReview review_of(const Point& point);

}  // namespace fddisim
