#pragma once

#include <algorithm>

#include "models/ring.hpp"
#include "protocols/timed_token/model/lost_token.hpp"

// The jump over idle passes. While a ring is calm and every token is early, `State::rotation`
// stands in for the stations' timers, and the token goes straight to its next stop.

namespace fddisim::mac {

/// Hands the timers over to the rotation log if they allow it, and tells whether they did. The
/// token must just have been passed on.
bool start_jumping(State& state);

/// Writes the timers back, if the ring is jumping.
[[gnu::noinline]] void stop_jumping(State& state);

/// When a station's TRT runs out, or ran out, whether the ring is jumping or not.
Ticks trt_due(const State& state, int station);

/// What `skip_passes` does while the ring is not jumping: it makes idle passes one by one, but
/// without a look at anything else. The first must be the next event, and not after `until`.
Passes step_idle_passes(State& state, Passes most, Ticks until);

/// Takes the token that has been passed on to the next station that may have use for it, and makes
/// at most `most` passes on the way. Returns their number. None comes after `until` or after
/// another event. The caller must make the next pass.
[[gnu::always_inline]] inline Passes skip_passes(State& state, Passes most, Ticks until) {
  if (!state.passed) [[unlikely]] {
    if (state.loss_pending) {
      compute_claim(state);
    }
    return 0;
  }
  Token& token = *state.passed;
  until = std::min({until, state.events.next_due() - Ticks{1}, token.due + clock_range});
  if (token.due > until) {
    return 0;
  }
  if (state.lap == nullptr && (--state.steps_before_jump > 0 || !start_jumping(state))) {
    return step_idle_passes(state, most, until);
  }
  const Lap& lap = *state.lap;
  const auto wants = [&](int place) {
    return state.timers_of(lap.station(place)).wants_early_token;
  };
  const int last = state.rotation.place();
  if (state.demand.empty()) [[unlikely]] {
    state.demand.reset(lap.size(), wants);
  } else {
    state.demand.update(last, wants(last));
  }
  const Lap::Visit stop = state.demand.next_stop(lap, {lap.next(last), token.due}, most, until);
  // Of all the rotations that end on the way, the first is the longest.
  state.unlogged_passes = stop.skipped;
  if (Ticks& longest = state.records.row.peaks().rotation;
      state.rotation.rotation_bound(lap) > longest && stop.skipped > 0) [[unlikely]] {
    longest = std::max(longest, state.rotation.advance(lap, 1));
    --state.unlogged_passes;
  }
  state.count(Counter::tokens, static_cast<double>(stop.skipped));
  token = {lap.station(stop.place), stop.time};
  return stop.skipped;
}

}  // namespace fddisim::mac
