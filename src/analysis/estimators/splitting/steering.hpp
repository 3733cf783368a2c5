#pragma once

#include <vector>

#include "analysis/estimators/splitting/importance.hpp"

namespace fddisim {

/// What pilot runs have learnt about a task. Their fates are no part of any estimate.
struct Steering {
  /// Runs the pilots, on one thread.
  static Steering learn(const SplittingPlan& plan, StreamKey key);

  /// The fitted importance, but never less than a share of the one that sends copies to all levels
  /// alike: a way to a miss that the pilots overlooked is still climbed.
  [[nodiscard]] double importance_at(const Gauge& gauge, int losses, bool first) const;
  [[nodiscard]] double even_importance(const Gauge& gauge, int losses) const;

  QuietStates quiet;
  Passages passages;
  Importance fitted;
  /// The share of that second importance.
  double even_share = 1;
  /// It leads to no state that is less likely than this.
  double least_chance = 1;
  /// For each rate; see Scorer.
  std::vector<double> bounding_levels;

  /// Of copies, for each cut of a plain ring.
  double steps_per_cut = 1;
  /// Of the pilots.
  Passes passes = 0;
  Seconds cost{0};
};

}  // namespace fddisim
