#pragma once

#include <optional>
#include <span>

#include "analysis/reliability/injection/effort.hpp"
#include "analysis/reliability/vocabulary.hpp"
#include "models/network/judge.hpp"

namespace fddisim::reliability {

/// The MTTF in hours, by drawing when each component fails and adding up the time for which the
/// network works. Empty if it may work for ever, or is too large for the budget.
std::optional<Simulated> simulate_mttf(const network::Judge& judge, std::span<const Life> lives,
                                       const Effort& effort);

/// Whether the network meets some goal when everything that wears has failed.
bool may_last_for_ever(network::Judge judge, std::span<const Life> lives);

}  // namespace fddisim::reliability
