#pragma once

#include "config/stations.hpp"
#include "protocols/mstp/description/bus.hpp"

// The section `faults` of a bus.

namespace fddisim::mstp {

/// Reads the chances of errors, and the nodes that are dead or duplicated throughout.
void read_standing_faults(const config::Field& root, const config::Stations& stations, Bus& bus);

bool has_random_deaths(const config::Field& root);

/// Reads the rest. The bus must have its flows, as they decide how long a pass takes.
void read_deaths_and_script(const config::Field& root, const config::Stations& stations, Bus& bus);

}  // namespace fddisim::mstp
