#include "analysis/study/results.hpp"

#include <algorithm>

namespace fddisim {

std::vector<double> MissResult::shares_by_losses() const {
  if (finding.causes.size() < loss_names.size() || !(finding.estimate.value > 0)) {
    return {};
  }
  std::vector<double> shares(loss_names.size());
  for (std::size_t losses = 0; losses < finding.causes.size(); ++losses) {
    shares[std::min(losses, shares.size() - 1)] +=
        finding.causes[losses].estimate.value / finding.estimate.value;
  }
  return shares;
}

Estimate MissResult::time_between() const {
  const double year = in_seconds(one_year);
  const double value = year / per_year.value;
  return {value, year / per_year.high, year / per_year.low,
          value * per_year.standard_error / per_year.value};
}

const Estimate& Outcome::compared() const {
  const auto last = std::ranges::find(misses.rbegin(), misses.rend(), all_flows, &MissResult::flow);
  return last != misses.rend() ? last->finding.estimate : mean_wait.estimate;
}

bool PointResult::satisfactory() const {
  return answered &&
         (outcome ? std::ranges::all_of(outcome->checks, &Check::agrees) : found.has_value());
}

}  // namespace fddisim
