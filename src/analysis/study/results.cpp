#include "analysis/study/results.hpp"

#include <algorithm>

namespace fddisim {

const Estimate& Outcome::compared() const {
  const auto last = std::ranges::find(misses.rbegin(), misses.rend(), all_flows, &MissResult::flow);
  return last != misses.rend() ? last->finding.estimate : mean_wait.estimate;
}

bool PointResult::satisfactory() const {
  return answered && outcome && std::ranges::all_of(outcome->checks, &Check::agrees);
}

}  // namespace fddisim
