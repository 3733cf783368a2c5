#pragma once

#include "analysis/reliability/solution.hpp"

namespace fddisim::reliability {

/// Works out a point's figures, simulates them, and holds the one against the other. `index` is its
/// place in the study, and names its random streams together with its seed. It keeps to
/// the point's `max_time`, and warns of what that cut off.
NetworkResult run_network(const NetworkPoint& point, std::size_t index, Workers& workers,
                          const OnRound& on_round = {});

/// The same with a given analytic side.
NetworkResult run_network(const NetworkPoint& point, const Structure& structure,
                          const Solution& solution, std::size_t index, Workers& workers,
                          const OnRound& on_round = {});

}  // namespace fddisim::reliability
