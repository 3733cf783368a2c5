#pragma once

#include <optional>
#include <span>

#include "analysis/reliability/types.hpp"

// The MTTF and the unavailability of any network, from its reliability formula alone.

namespace fddisim::reliability {

/// The mean time to failure (MTTF): the integral of the reliability over all time. Infinite if the
/// network may last for ever.
Hours mttf_of(const Formula& formula, std::span<const Life> lives);

/// The long-run share of time that the network is down.
///
/// With one repairer it is exact for a monotone network. It is empty if failures so far outrun the
/// repairer that the figures leave the range of a double.
std::optional<double> unavailability_of(const Formula& formula, std::span<const Life> lives,
                                        Repair repair);

}  // namespace fddisim::reliability
