#pragma once

#include "protocols/mstp/model/state.hpp"

// Putting a frame on the line, and what damages it there.

namespace fddisim::mstp {

/// Starts a device's frame, which collides with any other on the line. The reference holds until
/// the line changes.
Transmission& transmit(State& state, int device, FrameType type, int to, Ticks length);

/// Draws whether a bit error strikes a frame that has just started. Splitting sees one with at
/// least the chance `favoured`, and gets the likelihood ratio.
void expose(State& state, Transmission& frame, double favoured = 0);

/// Damages a frame in a random octet of its header, or after so long.
void damage(State& state, Transmission& frame);
void damage(State& state, Transmission& frame, Ticks after);

/// Whether splitting seeks the misses of this flow.
inline bool is_sought(const State& state, std::size_t flow) {
  const Probe* probe = state.records.probe;
  return probe != nullptr && !probe->sought.empty() && probe->sought[flow];
}

}  // namespace fddisim::mstp
