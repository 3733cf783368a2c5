#pragma once

#include "config/field.hpp"
#include "models/timed_token/timed_token_ring.hpp"

namespace fddisim::config {

/// The chance of something that must not be certain.
Probability read_chance(const Field& field);

/// The section `faults` of a timed-token study, with its script.
MacFaults read_mac_faults(const Field& section, int stations, Ticks ttrt);

}  // namespace fddisim::config
