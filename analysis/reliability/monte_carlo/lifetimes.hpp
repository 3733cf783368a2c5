#pragma once

#include <optional>
#include <span>

#include "analysis/reliability/monte_carlo/effort.hpp"
#include "analysis/reliability/types.hpp"
#include "models/network/structure_function.hpp"

namespace fddisim::reliability {

/// The MTTF in hours, by drawing when each component fails and adding up the time for which the
/// network works. Empty if it may work for ever, or is too large for the budget.
std::optional<Simulated> simulate_mttf(const network::StructureFunction& phi,
                                       std::span<const Life> lives, const Effort& effort);

/// Whether the network meets some goal when everything that wears has failed.
bool may_last_for_ever(network::StructureFunction phi, std::span<const Life> lives);

}  // namespace fddisim::reliability
