#pragma once

#include <vector>

#include "analysis/statistics/ratio.hpp"
#include "protocols/polling/model/polling_ring.hpp"

namespace fddisim::test {

struct BruteForceFlow {
  Estimate mean_wait;
  /// At the flow's first deadline.
  Estimate miss;
};

/// The model as its definition reads: real queues, a coin for each pass, times in doubles, and the
/// standard library's random numbers. It shares no code with the engines or the estimators.
std::vector<BruteForceFlow> brute_force(const PollingRing& ring, int replications, int passes);

}  // namespace fddisim::test
