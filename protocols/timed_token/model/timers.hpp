#pragma once

#include <algorithm>
#include <utility>

#include "protocols/timed_token/model/state.hpp"

// A station's timers: the token rotation timer (TRT) with its late count, the token holding timer
// (THT), and the valid-transmission timer (TVX). TRT starts from the target token rotation time
// (TTRT).
//
// A token only notes when the timers would run out. Each station has one alarm event, which checks
// that and nearly always finds that they have been restarted.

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

/// Like `time_token`, while the ring is jumping and so every token is early.
inline Ticks log_token(State& state, int station) {
  const Ticks rotation =
      state.rotation.arrive(*state.lap, state.route->at(station).position, state.now,
                            1 + std::exchange(state.unlogged_passes, 0));
  Ticks& longest = state.records.row.peaks().rotation;
  longest = std::max(longest, rotation);
  const Ticks early = state.timers_of(station).ttrt - rotation;
  state.early_until = state.now + early;
  return early;
}

/// TVX restarts at the end of each valid frame or token.
inline Ticks tvx_due(State& state, int station, Ticks last_frame) {
  const TimedTokenRing& ring = state.layout->ring;
  return std::max(last_frame, state.timers_of(station).last_token + ring.token_time) + ring.tvx;
}

/// When TRT calls for recovery. In operation that is its second expiry. Otherwise TRT holds T_Max,
/// and restarts under a run of frames that the station has yielded to.
inline Ticks trt_expiry(State& state, int station) {
  const Station& own = state.at(station);
  const Timers& timers = state.timers_of(station);
  if (own.operational) {
    return timers.trt_due + timers.ttrt;
  }
  return own.mode == Mode::claiming || (own.listens() && !own.understood) ? timers.trt_due : never;
}

/// Sets the alarm of the station whose TRT runs out first. While the ring is calm, timers are only
/// ever put off, so that one alarm does for all.
[[gnu::noinline]] void set_earliest_alarm(State& state);

/// To be called whenever a station's timers may run out sooner than before.
void set_alarm(State& state, int station);

enum class Expiry { none, tvx, trt };

/// Answers an alarm event: which timer calls for recovery now.
Expiry hear_alarm(State& state, int station);

}  // namespace fddisim::mac
