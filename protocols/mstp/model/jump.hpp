#pragma once

#include "protocols/mstp/model/state.hpp"

namespace fddisim::mstp {

/// Makes up to `most` idle passes without their events, and none that ends after `limit`. It stops
/// before a node that has a frame to send, a poll that would be answered, a bit error, or anything
/// amiss. Call it when a pass has just ended. The state is then the same as after those events.
void jump_over_idle_passes(State& state, Passes most, Ticks limit);

}  // namespace fddisim::mstp
