#pragma once

#include <cstddef>
#include <vector>

#include "analysis/estimators/episodes.hpp"
#include "analysis/estimators/stream.hpp"

namespace fddisim {

/// A miss count that splitting supplies, for the episodes with up to so many losses.
struct SplitMiss {
  Measures::Miss miss;
  int most_losses;
};

/// What to estimate by splitting.
struct SplittingTask {
  /// All of one flow.
  std::vector<SplitMiss> misses;
  /// At the highest of `rates`.
  EpisodeLaw law;
  /// The study's own chance of token loss, and then those to extrapolate to.
  std::vector<Probability> rates;
  /// The last stratum: that of so many losses or more.
  int last_stratum;
};

/// Independent weighted ensembles, one in each unit. A batch is one step of an ensemble, and its
/// tally holds the task's misses for one token pass of the real ring, and nothing else.
///
/// There is a part for each rate, and then, at the first rate, a part for each stratum.
Recipe ensembles(const Job& job, const SplittingTask& task);

/// The fewest ensembles whose spread can be trusted.
inline constexpr double least_ensembles = 24;

/// The nominal cost of that many.
Seconds least_splitting_cost(const Job& job, const SplittingTask& task);

}  // namespace fddisim
