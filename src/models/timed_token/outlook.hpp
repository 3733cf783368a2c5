#pragma once

#include <cstddef>

#include "models/replica.hpp"
#include "models/timed_token/state.hpp"

// What a timed-token ring will do next, as far as its present state shows. See Replica.

namespace fddisim::mac {

TokenPlace token_place(const State& state);
Allowance allowance_of(const State& state, std::size_t queue, int station, Ticks at);

}  // namespace fddisim::mac
