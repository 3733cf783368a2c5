#pragma once

#include "models/ring.hpp"
#include "protocols/drrn/model/state.hpp"

namespace fddisim::drrn {

/// Makes at most `most` passes, none after `until`, if the ring has one token and nothing is amiss.
/// Only stations that load or free the token follow the rules; what the others and the nodes
/// remember is filled in at the end. Returns the number of passes.
Passes skip_passes(State& state, Passes most, Ticks until);

}  // namespace fddisim::drrn
