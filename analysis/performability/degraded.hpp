#pragma once

#include <string>

#include "analysis/performability/state_enumeration.hpp"

// Configurations that are damaged but in one piece.

namespace fddisim {

/// The simulation model of a group that is not overloaded. Each of its rings draws the damage of
/// one member. The arguments must outlive the result.
SimulationModel mixture_of(const FailingRing& ring, const StateEnumeration& states,
                           const StateEnumeration::Group& group);

/// The warning that a group is overloaded, and why.
std::string overload_warning(const FailingRing& ring, const StateEnumeration::Group& group,
                             const std::string& example);

}  // namespace fddisim
