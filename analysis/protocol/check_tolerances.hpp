#pragma once

#include "analysis/sampling/simulation_model.hpp"

// What a correct run may get wrong beyond its interval. All are shares of the exact figure.

namespace fddisim {

/// The engines' rounding of random times stays below this share of any mean.
inline constexpr double time_rounding = 1e-5;
/// The error from a run that ends within a period. Periodic sources have too little variance to
/// hide it.
inline constexpr double edge_effect = 2e-3;
/// The share of what losses do that an affected period may leave out, though it counts as faded.
inline constexpr double left_by_fade_out = 0.02;

inline double bias_of_means(const SimulationModel& model) {
  return model.has_phases ? edge_effect : time_rounding;
}

}  // namespace fddisim
