#pragma once

#include <cstdint>

#include "models/timed_token/state.hpp"

// Data frames on their lap of the ring: where they are corrupted or stripped, and whose TVX they
// restart. In a calm ring none of that depends on anything else, so they are only remembered.

namespace fddisim::mac {

/// Puts a frame on the ring that a station starts to send now.
void launch_frame(State& state, int sender, const Queues::Sent& frame);

/// Answers the event that the end of a frame has reached a station.
void pass_frame(State& state, std::uint32_t flight);

/// Ends the calm, or puts off its return: frames go from station to station, and TVX is watched.
void disturb(State& state);

}  // namespace fddisim::mac
