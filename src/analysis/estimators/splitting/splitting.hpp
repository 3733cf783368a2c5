#pragma once

#include "analysis/estimators/splitting/steering.hpp"
#include "analysis/estimators/stream.hpp"

namespace fddisim {

/// Independent weighted ensembles, one in each unit. A batch is one step of an ensemble, and its
/// tally holds the task's misses for one token pass of the real ring, and nothing else. There is a
/// part for each rate, and then, at the first rate, a part for each stratum.
///
/// This runs the pilot ensembles from which the others learn where the misses lie.
Recipe ensembles(Job& job, const SplittingTask& task);

/// The fewest ensembles whose spread can be trusted.
inline constexpr double least_ensembles = 20;

/// The nominal cost of that many, and of their pilots.
Seconds least_splitting_cost(const Job& job, const SplittingTask& task);

}  // namespace fddisim
