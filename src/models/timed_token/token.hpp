#pragma once

#include <cstdint>

#include "models/timed_token/timers.hpp"

// What a station does with a token: repeat it, or capture it and send by rules 4, 5 and 7.

namespace fddisim::mac {

inline void pass_token(State& state, int station) {
  const Route::Stop& stop = state.route->at(station);
  state.passed.emplace(Token{stop.next, state.now + stop.hop});
}

/// In a ring that is not calm: whether a station treats a token by the usual rules. If not, this
/// has dealt with it.
bool accept_token(State& state, int station);

/// Captures the token if the station has a frame that it may send, and tells whether it did.
bool capture_token(State& state, int station, Ticks holding_time);

/// The start of a token has reached a station.
[[gnu::always_inline]] inline void receive_token(State& state, int station) {
  if (!state.calm() && !accept_token(state, station)) [[unlikely]] {
    return;
  }
  state.count(Counter::tokens);
  Timers& timers = state.timers_of(station);
  const Ticks holding_time = time_token(state, timers);
  const Ticks wanted = holding_time > Ticks{0} ? timers.wants_early_token : timers.wants_token;
  if (state.now < wanted || !capture_token(state, station, holding_time)) {
    state.note(RingEvent::Kind::token_repeated, station, holding_time);
    pass_token(state, station);
  }
}

/// Answers the event that a holder has received its token whole, or has finished a frame.
void continue_holding(State& state, int station, std::uint32_t hold);

/// Notes when a station will next have use for a token. To be called when its queues have changed.
void review_queues(State& state, int station);

/// The first token after a claim: the station takes the negotiated TTRT, with a late count of 1.
void adopt_ttrt(State& state, int station);
/// The station is no longer operational. A token that it holds is gone.
void leave_operation(State& state, int station);
/// One token fewer.
void forget_token(State& state);

}  // namespace fddisim::mac
