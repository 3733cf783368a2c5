#pragma once

#include <algorithm>
#include <vector>

#include "analysis/splitting/importance.hpp"

namespace fddisim {

/// What pilot runs have learnt about a task. Their fates are no part of any estimate.
struct Steering {
  /// Finds the quiet states, and then runs pilots of growing depth, on one thread. Defined in
  /// pilot.cpp.
  static Steering learn(const SplittingPlan& plan, StreamKey key);

  /// The fitted importance, but never less than a share of the one that sends copies to all levels
  /// alike: a way to a miss that the pilots overlooked is still climbed.
  [[nodiscard]] double importance_at(const Forecast& forecast, int losses, bool first) const {
    return std::max(
        fitted.at(forecast.values, ImportanceFunction::stage_of(forecast, losses, first)),
        even_importance(forecast, losses));
  }
  /// The flat-histogram importance; see Passages.
  [[nodiscard]] double even_importance(const Forecast& forecast, int losses) const {
    return even_share / std::max(passages.chance(forecast, losses), least_chance);
  }

  QuietStates quiet;
  Passages passages;
  ImportanceFunction fitted;
  /// The factor on the flat-histogram importance.
  double even_share = 1;
  /// The flat-histogram importance leads to no state that is less likely than this.
  double least_chance = 1;
  /// The bounding level for each rate; see Scorer.
  std::vector<double> bounding_levels;

  /// The mean steps of copies per cut of a plain ring.
  double steps_per_cut = 1;
  /// The work that the pilots did.
  Passes passes = 0;
  Seconds cost{0};
};

}  // namespace fddisim
