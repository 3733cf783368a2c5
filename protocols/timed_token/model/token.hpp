#pragma once

#include "protocols/timed_token/model/holding.hpp"

// What a station does with a token: repeat it, or capture it if it has a frame to send.

namespace fddisim::mac {

/// In a ring that is not calm: whether a station treats a token by the usual rules. If not, this
/// has dealt with it.
bool accept_token(State& state, int station);

/// The start of a token has reached a station. A holder goes on by itself up to `until`.
[[gnu::always_inline]] inline void receive_token(State& state, int station, Ticks until) {
  if (!state.calm() && !accept_token(state, station)) [[unlikely]] {
    return;
  }
  state.count(Counter::tokens);
  Timers& timers = state.timers_of(station);
  const Ticks holding_time =
      state.lap != nullptr ? log_token(state, station) : time_token(state, timers);
  const Ticks wanted = holding_time > Ticks{0} ? timers.wants_early_token : timers.wants_token;
  if (state.now < wanted || !capture_token(state, station, holding_time, until)) {
    state.note(events::token_repeated, station, holding_time);
    pass_token(state, station);
  }
}

/// The first token after a claim: the station takes the negotiated TTRT, with a late count of 1.
inline void adopt_ttrt(State& state, int station) {
  Station& own = state.at(station);
  Timers& timers = state.timers_of(station);
  own.operational = true;
  --state.unready;
  timers.ttrt = own.negotiated;
  timers.trt_due = state.now;
  timers.last_token = state.now;
  if (!state.restarting) {
    set_alarm(state, station);
  }
  state.count(Counter::ring_operational);
  state.note(events::ttrt_adopted, station, timers.ttrt);
}

/// Takes a station out of operation. A token that it holds is lost.
void leave_operation(State& state, int station);
/// Counts one token fewer, and starts an outage if a loop is left without one.
void forget_token(State& state);

}  // namespace fddisim::mac
