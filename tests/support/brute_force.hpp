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

/// What became of a frame in that simulator, in seconds. A dropped frame waits for ever.
struct BruteForceFrame {
  double wait;
  double length;
};

/// The frames of one run, by flow and by station, in order of arrival. A flow with a buffer must
/// have no jitter, and be alone at its stations.
std::vector<std::vector<std::vector<BruteForceFrame>>> brute_force_frames(const PollingRing& ring,
                                                                          int seed, int passes);

}  // namespace fddisim::test
