#include "protocols/timed_token/model/timers.hpp"

namespace fddisim::mac {
namespace {

Ticks tvx_expiry(State& state, int station) {
  const Station& own = state.at(station);
  // Under a run of claim or beacon frames, TVX restarts all the time.
  return state.calm() || !own.listens() || own.understood ? never
                                                          : tvx_due(state, station, own.last_frame);
}

}  // namespace

void set_earliest_alarm(State& state) {
  const auto first = std::ranges::min_element(
      state.timers, {}, [](const Timers& own) { return own.trt_due + own.ttrt; });
  state.alarm_owner = static_cast<int>(first - state.timers.begin());
  set_alarm(state, *state.alarm_owner);
}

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
  if (state.lap != nullptr || state.restarting) {
    return Expiry::none;
  }
  if (tvx_expiry(state, station) <= state.now) {
    return Expiry::tvx;
  }
  if (trt_expiry(state, station) <= state.now) {
    return Expiry::trt;
  }
  if (!state.calm()) {
    set_alarm(state, station);
  } else if (state.alarm_owner.value_or(station) == station) {
    set_earliest_alarm(state);
  }
  return Expiry::none;
}

}  // namespace fddisim::mac
