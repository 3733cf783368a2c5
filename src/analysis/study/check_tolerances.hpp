#pragma once

#include "analysis/estimators/subject.hpp"

// What a correct run may get wrong beyond its interval. All are shares of the exact figure.

namespace fddisim {

/// The engines' rounding of random times stays below this share of any mean.
inline constexpr double time_rounding = 1e-5;
/// Periodic sources have hardly any variance, so that it shows where a ring's run cuts a period.
inline constexpr double edge_effect = 2e-3;
/// The share of what losses do that an affected period may leave out, though it counts as faded.
inline constexpr double left_by_fade_out = 0.02;

inline double bias_of_means(const Subject& subject) {
  return subject.has_phases ? edge_effect : time_rounding;
}

}  // namespace fddisim
