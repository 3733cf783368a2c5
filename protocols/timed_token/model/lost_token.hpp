#pragma once

#include "protocols/timed_token/model/state.hpp"

// The recovery from one lost token on a ring where nothing else is amiss. Its course follows from
// the timers and the bids, so it is computed, and only the winning claim is an event.

namespace fddisim::mac {

/// The token that was on its way is gone. If the claim can perhaps be computed, the stations are
/// not told yet: `State::loss_pending` is set, and either `compute_claim` or `disturb` must follow.
void lose_passed_token(State& state);

/// Answers a pending loss, unless some other event or fault could meddle with the recovery.
void compute_claim(State& state);

}  // namespace fddisim::mac
