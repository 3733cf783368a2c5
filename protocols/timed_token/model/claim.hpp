#pragma once

#include <cstdint>

#include "protocols/timed_token/model/state.hpp"

// Claim and beacon. A station in either state sends identical frames back to back, so a link
// carries one FrameRun at a time, and only the start of a run is an event. A station repeats a run
// from its first bit, and acts on it when it has received a whole frame.

namespace fddisim::mac {

void start_claim(State& state, int station);
/// Starts a claim that no timer or frame has caused. A silent station ignores the order.
void order_claim(State& state, int station);
/// A station that has read its own claim, and has stopped claiming, issues a token.
void win_claim(State& state, int station);

/// Takes a station out of operation, in a mode other than holding.
void change_mode(State& state, int station, Mode mode);

/// Answers an alarm event.
void check_timers(State& state, int station);

/// Answers the event that a run of frames, or the end of one, has reached a station.
void receive_run(State& state, int station, std::uint32_t serial, FrameRun run);

/// A station begins anew to receive what is on its incoming link, as when that breaks or is mended.
void listen(State& state, int station);

/// Answers the event that a station has received the first frame of a run.
void read_run(State& state, int station, std::uint32_t reading);

}  // namespace fddisim::mac
