#pragma once

#include <cstdint>

#include "protocols/timed_token/model/timers.hpp"

// What a station does while it holds the token: it sends by rules 4, 5 and 7, and passes it on.
// Up to `until`, and while no other event is due, it goes from frame to frame without an event.

namespace fddisim::mac {

inline void pass_token(State& state, int station) {
  const Route::Stop& stop = state.route->at(station);
  state.passed.emplace(Token{stop.next, state.now + stop.hop});
}

/// Captures the token if the station has a frame that it may send, and tells whether it did.
bool capture_token(State& state, int station, Ticks holding_time, Ticks until);

/// Answers the event that a holder has received its token whole, or has finished a frame.
void continue_holding(State& state, int station, std::uint32_t hold, Ticks until);

/// Notes when a station will next have use for a token. To be called when its queues have changed.
void review_queues(State& state, int station);

}  // namespace fddisim::mac
