#pragma once

#include <cstddef>
#include <string>

#include "analysis/estimators/job.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

/// What the points of a study share.
struct Runner {
  Workers& workers;
  OnRound on_round = {};
};

/// Runs a point, unless its ring is overloaded. `index` is its place in the study, and names its
/// random streams together with its seed.
PointResult run_point(const Point& point, std::size_t index, const Runner& runner);

/// Says which station overloads a ring, and what load it could carry.
std::string overload_text(const Capacity& capacity);

}  // namespace fddisim
