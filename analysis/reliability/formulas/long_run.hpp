#pragma once

#include <optional>
#include <span>
#include <vector>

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

/// The chances of the components in the long run, if each is repaired on its own.
std::vector<Chance> long_run_chances(std::span<const Life> lives, Rate repair);

/// A network's chance of being down, and by how much doubling each component lowers it.
struct Savings {
  double down;
  std::vector<double> saved;
};

/// The savings in the unavailability with one repairer, to about 1e-9 of it. They are exact, and
/// empty, when `unavailability_of` is. The network must work while nothing has worn out.
std::optional<Savings> one_repairer_savings(const Formula& formula, const Importance& importance,
                                            std::span<const Life> lives, Rate repair);

}  // namespace fddisim::reliability
