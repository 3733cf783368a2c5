#pragma once

#include <cstdint>

#include "models/timed_token/state.hpp"

// Claim and beacon. A station in either state sends like frames back to back, so a link carries one
// stream at a time, and only the start of a stream is an event. A station repeats a stream from its
// first bit, and acts on it when it has received a whole frame.

namespace fddisim::mac {

void start_claim(State& state, int station);
/// A claim that no timer or frame has caused. A silent station ignores the order.
void order_claim(State& state, int station);
/// A station that has read its own claim, and has stopped claiming, issues a token.
void win_claim(State& state, int station);

/// Takes a station out of operation, in a mode other than holding.
void change_mode(State& state, int station, Mode mode);

/// Answers an alarm event.
void check_timers(State& state, int station);

/// Answers the event that a stream, or the end of one, has reached a station.
void receive_stream(State& state, int station, std::uint32_t serial, Stream stream);

/// A station begins anew to receive what is on its incoming link, as when that breaks or is mended.
void listen(State& state, int station);

/// Answers the event that a station has received a stream's first frame.
void read_stream(State& state, int station, std::uint32_t reading);

}  // namespace fddisim::mac
