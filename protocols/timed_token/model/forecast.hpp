#pragma once

#include <cstddef>

#include "models/running/replica.hpp"
#include "protocols/timed_token/model/state.hpp"

// What a timed-token ring will do next, as far as its present state shows. See Replica.

namespace fddisim::mac {

TokenPlace token_place(const State& state);
Allowance allowance_of(const State& state, std::size_t queue, int station, Ticks at);

}  // namespace fddisim::mac
