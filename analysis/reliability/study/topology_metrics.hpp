#pragma once

#include "analysis/reliability/study/solution.hpp"

// The results that only one topology has.

namespace fddisim::reliability {

/// Dual homing's bounds, and DRDT's terminal reliabilities.
void add_topology_metrics(const NetworkPoint& point, Chances chances, Moment& moment);

/// Crossovers, FLBH's counts and comparisons, and DRDT's path sets. The result must have its MTTF
/// and its unavailability.
void add_topology_metrics(const NetworkPoint& point, const Solution& solution,
                          NetworkResult& result);

}  // namespace fddisim::reliability
