#pragma once

#include "protocols/timed_token/model/state.hpp"

// What the physical layer does when a part fails or is repaired. It halts the loops that are
// affected, which scrubs their tokens and frames, lays the new route, and has the MAC claim.

namespace fddisim::mac {

/// Starts the ring as if it had been idle with this damage for ever, which is empty for none. The
/// queues stay as they are.
void start_afresh(State& state, const Damage& damage);

void change_part(State& state, Part part, bool down);
void plan_change(State& state, Ticks at, Part part, bool down);

/// From now on, parts fail and are repaired at random.
void plan_wear(State& state);

/// Answers one of the events from `wear` to `idle`.
void reconfigure(State& state, const Event& event);

/// Drops the frames of the stations that are on no ring, and are not about to join one.
void drop_stranded(State& state);

}  // namespace fddisim::mac
