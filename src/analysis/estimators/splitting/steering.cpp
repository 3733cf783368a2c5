#include "analysis/estimators/splitting/steering.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/estimators/splitting/pilot.hpp"

namespace fddisim {
namespace {

/// Plain cuts from which the quiet states are taken.
constexpr int plain_cuts = 1000;

}  // namespace

Steering Steering::learn(const SplittingPlan& plan, StreamKey key) {
  Steering steering;
  Excursions plain(plan, steering.quiet, key / 0);
  std::vector<Gauge> gauges;
  while (gauges.empty() || (gauges.size() < plain_cuts && !plain.gave_up())) {
    gauges.push_back(plain.skip());
  }
  steering.quiet = QuietStates::of(std::move(gauges));
  steering.passes = plain.passes();
  steering.bounding_levels.assign(plan.task.rates.size(), HUGE_VAL);
  run_pilots(plan, steering, key);
  return steering;
}

double Steering::importance_at(const Gauge& gauge, int losses, bool first) const {
  return std::max(fitted.at(gauge.values, Importance::stage_of(gauge, losses, first)),
                  even_importance(gauge, losses));
}

double Steering::even_importance(const Gauge& gauge, int losses) const {
  return even_share / std::max(passages.chance(gauge, losses), least_chance);
}

}  // namespace fddisim
