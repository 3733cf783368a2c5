#pragma once

#include "config/field.hpp"
#include "protocols/timed_token/model/timed_token_ring.hpp"

namespace fddisim::config {

/// Gives a timed-token ring its plant, if the study has a network. `latencies` are the stations'
/// own. With dual homing, the ring's fibre goes to the root ring, and its hops are set anew.
void read_plant(const Field& root, const std::vector<Ticks>& latencies, TimedTokenRing& ring);

}  // namespace fddisim::config
