#pragma once

#include "models/running/replica.hpp"
#include "protocols/mstp/model/state.hpp"

// The record of what has held the bus up, and guesses of how long it will. They name the causes of
// misses and steer splitting, and change nothing that a node does.

namespace fddisim::mstp {

/// The token has not gone round since `start`. A stop that is under way stays as it is.
void begin_stop(State& state, Ticks start, Cause cause);
/// The token goes round again, from this device on.
void end_stop(State& state, int device);
/// The holder has waited in vain since `start` for a reply.
void note_timeout(State& state, Ticks start, Cause cause);

/// A device will search from the address after `start` on, and begins after `delay`.
void expect_search(State& state, int device, int start, Ticks delay);
/// The token will be passed to this station in vain, after about `delay`.
void expect_drop(State& state, int station, Ticks delay);
/// A station is out of the ring, and can be polled from the time `from` on.
void note_out_of_ring(State& state, int station, Ticks from, Cause cause);
/// The predecessor that a station has, or would have, in the ring; `nobody` if it is alone.
int predecessor_of(const State& state, int station);

/// What has held a station's frame up, if not the queue. `busy_since` is the start of the backlog
/// that the frame is part of.
Cause cause_of_wait(const State& state, int station, Ticks busy_since, Ticks delay);
Cause cause_of_delay(const State& state, const Request& request);

/// See Replica::outlook.
Outlook outlook_of(const State& state, const std::vector<bool>& flows);

}  // namespace fddisim::mstp
