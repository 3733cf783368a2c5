#pragma once

#include <algorithm>

#include "models/timed_token/state.hpp"

// TRT, the late count and TVX. A token only writes down when they would run out. Each station has
// one alarm event, which looks at that and nearly always finds that it can go back to sleep.

namespace fddisim::mac {

/// Rules 1 to 3, for a token that reaches an operational station. Returns THT: the time by which
/// the token is early, or 0.
inline Ticks time_token(State& state, Timers& timers) {
  if (timers.last_token >= state.restored) {
    Ticks& longest = state.records.row.peaks().rotation;
    longest = std::max(longest, state.now - timers.last_token);
  }
  timers.last_token = state.now;
  const Ticks early = timers.trt_due - state.now;
  if (early < Ticks{0}) {
    state.count(Counter::late_tokens);
    timers.trt_due += timers.ttrt;  // TRT restarted when it ran out, and runs on
    return Ticks{0};
  }
  timers.trt_due = state.now + timers.ttrt;
  return early;
}

/// To be called whenever a station's timers may run out sooner than before.
void set_alarm(State& state, int station);

enum class Expiry { none, tvx, trt };

/// Answers an alarm event: which timer calls for recovery now.
Expiry hear_alarm(State& state, int station);

}  // namespace fddisim::mac
