#include "analysis/reliability/study/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fddisim::reliability {

CheckVerdict Figure::verdict() const {
  constexpr double rounding = 1e-9;
  // With a larger relative half-width, agreement says too little to count as a check.
  constexpr double widest_useful = 0.5;
  if (!simulated || !analytic) {
    return CheckVerdict::unchecked;
  }
  if (!exact) {
    return CheckVerdict::gap;
  }
  const Estimate& interval = simulated->for_checks;
  if (!(interval.low <= *exact * (1 + rounding) && *exact * (1 - rounding) <= interval.high)) {
    return CheckVerdict::disagrees;
  }
  const Estimate& estimate = simulated->estimate;
  return estimate.low == estimate.high || estimate.relative_width() <= widest_useful
             ? CheckVerdict::agrees
             : CheckVerdict::inconclusive;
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

std::string name_of(const Moment& moment) {
  return "unreliability" + (moment.time ? " at " + hours_text(moment.time->count()) : "");
}

std::string hours_text(double hours) {
  return std::isinf(hours) ? "infinite" : fmt::format("{:.7g} h", hours);
}

}  // namespace fddisim::reliability
