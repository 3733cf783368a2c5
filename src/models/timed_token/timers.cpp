#include "models/timed_token/timers.hpp"

namespace fddisim::mac {
namespace {

bool listens(const Station& station) {
  return station.mode == Mode::repeating || station.mode == Mode::holding;
}

/// TVX restarts at the end of each valid frame or token, and so all the time under a stream.
Ticks tvx_expiry(State& state, int station) {
  const Station& own = state.at(station);
  if (state.calm() || !listens(own) || own.understood) {
    return never;
  }
  const TimedTokenRing& ring = state.layout->ring;
  return std::max(own.last_frame, state.timers_of(station).last_token + ring.token_time) + ring.tvx;
}

/// In operation, the second expiry. Otherwise TRT holds T_Max, and restarts under a stream that the
/// station has given way to.
Ticks trt_expiry(State& state, int station) {
  const Station& own = state.at(station);
  const Timers& timers = state.timers_of(station);
  if (own.operational) {
    return timers.trt_due + timers.ttrt;
  }
  return own.mode == Mode::claiming || (listens(own) && !own.understood) ? timers.trt_due : never;
}

/// While the ring is calm, timers are only ever put off. So one alarm, at the earliest, does for
/// all.
void post_lookout(State& state) {
  const auto first = std::ranges::min_element(
      state.timers, {}, [](const Timers& own) { return own.trt_due + own.ttrt; });
  state.lookout = static_cast<int>(first - state.timers.begin());
  set_alarm(state, *state.lookout);
}

}  // namespace

void set_alarm(State& state, int station) {
  const Ticks due =
      std::max(state.now, std::min(tvx_expiry(state, station), trt_expiry(state, station)));
  if (Ticks& alarm = state.at(station).alarm; due < alarm) {
    alarm = due;
    state.events.schedule_distant(due, static_cast<std::uint8_t>(Event::Kind::alarm),
                                  {Event::Kind::alarm, station});
  }
}

Expiry hear_alarm(State& state, int station) {
  if (state.at(station).alarm != state.now) {
    return Expiry::none;  // an earlier one took its place
  }
  state.at(station).alarm = never;
  if (tvx_expiry(state, station) <= state.now) {
    return Expiry::tvx;
  }
  if (trt_expiry(state, station) <= state.now) {
    return Expiry::trt;
  }
  if (!state.calm()) {
    set_alarm(state, station);
  } else if (state.lookout.value_or(station) == station) {
    post_lookout(state);
  }
  return Expiry::none;
}

}  // namespace fddisim::mac
