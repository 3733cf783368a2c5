#pragma once

#include <span>
#include <vector>

#include "analysis/reliability/monte_carlo/effort.hpp"
#include "analysis/reliability/types.hpp"
#include "models/network/structure_function.hpp"

namespace fddisim::reliability {

/// The share of the downtime that doubling each component saves, with one repairer. One simulation
/// of the network as it is serves for all components. The network must be monotone, with one goal
/// and no covers. Empty if the budget is too small, or the network never broke.
std::vector<Estimate> simulate_saves(const network::StructureFunction& phi,
                                     std::span<const Life> lives, Rate repair,
                                     const Effort& effort);

}  // namespace fddisim::reliability
