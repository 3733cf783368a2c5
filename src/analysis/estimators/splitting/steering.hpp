#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "analysis/estimators/splitting/cells.hpp"
#include "analysis/estimators/subject.hpp"
#include "analysis/statistics/episodes.hpp"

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

/// How an ensemble goes about a task.
struct Steering {
  /// Steering for a pilot ensemble, in which each cell is a bin.
  Steering(const Subject& subject, const SplittingTask& task);

  [[nodiscard]] std::uint32_t bin_of(Cell cell) const {
    while (!bins.empty() && cell >= bins.size()) {
      cell = cells.less_crowded(cell);
    }
    return bins.empty() ? cell : bins[cell];
  }

  std::size_t flow;
  /// That of the shortest deadline: a frame that misses any of the task's misses this one.
  Column first_miss;
  Cells cells;
  /// Each cell's bin, once a pilot has found them.
  std::vector<std::uint32_t> bins;
  int copies_per_bin;
  /// The simulated time between two resamplings, roughly, and the passes in it on average.
  Seconds step;
  double step_passes;
  /// Losses happen by this law.
  EpisodeLaw law;
  /// Copies whose episode has more losses than this are ignored.
  int most_losses;
  /// Steps until weight has spread to the rare states.
  std::int64_t warmup;
  /// The nominal cost of one step of one copy.
  Seconds move_cost;
};

}  // namespace fddisim
