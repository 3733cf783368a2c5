#pragma once

#include <optional>
#include <span>

#include "analysis/reliability/injection/effort.hpp"
#include "analysis/reliability/vocabulary.hpp"
#include "models/network/judge.hpp"

namespace fddisim::reliability {

/// The unavailability, by running failures and repairs one after another.
///
/// Where repair is quick, a second failure during a repair is rare. Failures are then made likelier
/// until the network breaks, and each stretch of time is weighed by its likelihood ratio (failure
/// biasing). Empty if the budget does not cover the time that the network takes to settle. Some
/// component must wear.
std::optional<Simulated> simulate_unavailability(const network::Judge& judge,
                                                 std::span<const Life> lives, Repair repair,
                                                 const Effort& effort);

}  // namespace fddisim::reliability
