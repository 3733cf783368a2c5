#pragma once

#include "protocols/mstp/model/state.hpp"

// The manager's state machine, as docs/mstp.md gives it.

namespace fddisim::mstp {

/// What a device has heard when the line falls silent.
struct Heard {
  /// A valid frame; null if there was none.
  const Transmission* frame;
  /// When a damaged frame was reported; `never` if there was none.
  Ticks damage_reported;
  /// For how long it has heard octets, good or bad.
  Ticks octets_for;
};

/// Puts a device into the state that it has at power-up, or switches it off.
void switch_on(State& state, int device);
void switch_off(State& state, int device);

/// Starts to send the token to the successor, which ends a pass.
void pass_token(State& state, int device);

/// A device in a mode from `use` on does what is due.
void act(State& state, int device);
/// The silence has lasted as long as the device waits in its mode, which may be `idle`.
void time_out(State& state, int device);
/// A device's own frame has ended.
void after_sending(State& state, const Transmission& frame);
/// Returns whether the device has taken a valid frame that was meant for it.
bool hear(State& state, int device, const Heard& heard);

/// Counts a rotation that ends at this time.
void note_wrap(State& state, Ticks time);

}  // namespace fddisim::mstp
