#pragma once

#include "analysis/reliability/study/solution.hpp"

namespace fddisim::reliability {

/// Computes a point's figures, simulates them, and checks the one against the other. `index` is its
/// place in the study, and names its random streams together with its seed. It keeps to the point's
/// `max_time`, and warns of what that cut off.
NetworkResult run_network(const NetworkPoint& point, std::size_t index, Workers& workers,
                          const Listener& listener = {});

/// Runs a point with a given Solution in place of the one that `solve` would find.
NetworkResult run_network(const NetworkPoint& point, const Structure& structure,
                          const Solution& solution, std::size_t index, Workers& workers,
                          const Listener& listener = {});

}  // namespace fddisim::reliability
