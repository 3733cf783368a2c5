#include "analysis/reliability/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace fddisim::reliability {

Verdict Figure::verdict() const {
  constexpr double rounding = 1e-9;
  constexpr double widest_useful = 0.5;
  if (!simulated || !analytic) {
    return Verdict::unchecked;
  }
  if (!exact) {
    return Verdict::gap;
  }
  const Estimate& interval = simulated->for_checks;
  if (!(interval.low <= *exact * (1 + rounding) && *exact * (1 - rounding) <= interval.high)) {
    return Verdict::disagrees;
  }
  const Estimate& estimate = simulated->estimate;
  return estimate.low == estimate.high || estimate.relative_width() <= widest_useful
             ? Verdict::agrees
             : Verdict::inconclusive;
}

std::optional<double> Figure::gap() const {
  const double truth = exact.value_or(simulated ? simulated->estimate.value : 0);
  if (standing == Standing::exact || !analytic || !(truth > 0) || std::isinf(truth)) {
    return {};
  }
  return (*analytic - truth) / truth;
}

bool NetworkResult::satisfactory() const {
  return converged && std::ranges::all_of(checks, &Check::agrees);
}

std::string hours_text(double hours) {
  return std::isinf(hours) ? "infinite" : fmt::format("{:.7g} h", hours);
}

}  // namespace fddisim::reliability
