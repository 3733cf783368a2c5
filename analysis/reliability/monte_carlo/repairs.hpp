#pragma once

#include <optional>
#include <span>

#include "analysis/reliability/monte_carlo/effort.hpp"
#include "analysis/reliability/types.hpp"
#include "models/network/structure_function.hpp"

namespace fddisim::reliability {

/// The unavailability, by running failures and repairs one after another.
///
/// Where repair is quick, a second failure during a repair is rare. Failures are then made likelier
/// until the network breaks, and each stretch of time is weighed by its likelihood ratio (failure
/// biasing). Empty if the budget does not cover the time that the network takes to settle. Some
/// component must wear.
std::optional<Simulated> simulate_unavailability(const network::StructureFunction& phi,
                                                 std::span<const Life> lives, Repair repair,
                                                 const Effort& effort);

}  // namespace fddisim::reliability
