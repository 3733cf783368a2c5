#include "analysis/run/comparison.hpp"
#include "analysis/statistics/ratio.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {
namespace {

double all_passes(const Outcome& outcome) {
  return static_cast<double>(outcome.passes + outcome.overhead_passes);
}

std::optional<Speedup> speedup(const PointResult& direct, const PointResult& fast) {
  const auto relative_variance = [](const PointResult& result) {
    const Estimate& estimate = result.outcome->compared();
    return std::pow(estimate.standard_error / estimate.value, 2);
  };
  if (!(relative_variance(fast) > 0) || std::isinf(relative_variance(fast))) {
    return {};
  }
  // A run without a miss is worth less than a run with one, whose relative variance is 1.
  const bool no_miss = !(direct.outcome->compared().value > 0);
  const double gain = (no_miss ? 1 : relative_variance(direct)) / relative_variance(fast);
  return Speedup{gain * all_passes(*direct.outcome) / all_passes(*fast.outcome),
                 gain * (direct.seconds / fast.seconds), no_miss,
                 factor_for(std::hypot(direct.outcome->compared_finding().variance_error,
                                       fast.outcome->compared_finding().variance_error),
                            fast.confidence)};
}

}  // namespace

Comparison compare_methods(const Point& point, std::size_t index, const RunContext& context) {
  std::vector<Method> methods{Method::direct};
  if (point.ring->outage().max() > Ticks{0}) {
    methods.push_back(Method::injection);
  }
  methods.push_back(Method::automatic);
  if (std::ranges::count(methods, point.settings.method) == 0) {
    methods.push_back(point.settings.method);
  }

  Comparison comparison;
  for (const Method method : methods) {
    // Every method gets the same question, and no side jobs.
    Point own = point;
    own.settings.method = method;
    own.settings.extrapolate.clear();
    own.settings.validate = false;
    own.settings.check_pairs = false;
    own.settings.until_verdict.reset();
    own.percentiles.clear();
    if (method == Method::automatic) {
      own.settings.affected_passes.reset();
    }
    ComparedRun run{method, run_point(own, index, context), {}};
    if (!comparison.runs.empty()) {
      run.speedup = speedup(comparison.runs.front().result, run.result);
    }
    comparison.runs.push_back(run);
    if (!run.result.outcome || context.workers.interrupted()) {
      break;
    }
  }
  return comparison;
}

}  // namespace fddisim
