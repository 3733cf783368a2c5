#include "protocols/timed_token/model/jump.hpp"

#include <utility>

#include "protocols/timed_token/model/token.hpp"

namespace fddisim::mac {
namespace {

/// Whether every station's last token was early and came after the last outage, and its next will
/// be early too.
bool tokens_are_early(State& state, const Lap& lap) {
  const Timers& next = state.timers_of(state.passed->station);
  if (next.last_token < state.restored || state.passed->due >= next.trt_due ||
      next.ttrt <= state.layout->ring.token_time) {
    return false;
  }
  return std::ranges::all_of(lap.stations(), [&](int station) {
    const Timers& own = state.timers_of(station);
    return own.ttrt == next.ttrt && own.trt_due == own.last_token + own.ttrt;
  });
}

}  // namespace

bool start_jumping(State& state) {
  state.steps_before_jump = state.layout->size;
  if (!state.calm() || state.loops() != 1) {
    return false;
  }
  const Lap& lap = state.route->laps.front();
  if (!tokens_are_early(state, lap)) {
    return false;
  }
  const auto last_token = [&](int place) { return state.timers_of(lap.station(place)).last_token; };
  int place = state.route->at(state.passed->station).position;
  state.rotation.start(lap.previous(place), last_token(lap.previous(place)));
  for (int ago = lap.size() - 1; ago >= 0; --ago, place = lap.next(place)) {
    const Ticks onward = ago > 0 ? last_token(lap.next(place)) : state.passed->due;
    const Ticks held = onward - last_token(place) - lap.delay(place, 1);
    if (held < Ticks{0}) {
      return false;  // these are not the times of one rotation
    }
    if (held > Ticks{0}) {
      state.rotation.hold(held, ago);
    }
  }
  state.lap = &lap;
  state.alarm_owner.reset();
  return true;
}

[[gnu::flatten]] Passes step_idle_passes(State& state, Passes most, Ticks until) {
  const Route& route = *state.route;
  Token token = *state.passed;
  Passes passes = 0;
  const auto pass_while = [&](Passes limit, const auto& repeats) {
    for (; passes < limit && token.due <= until && repeats(); ++passes) {
      token = {route.at(token.station).next, token.due + route.at(token.station).hop};
    }
  };
  if (state.restarting) {
    pass_while(most, [&] {
      if (state.at(token.station).operational) {
        return false;
      }
      state.now = token.due;
      state.claims_without_token = 0;
      adopt_ttrt(state, token.station);
      return true;
    });
  } else if (state.calm()) {
    pass_while(std::min<Passes>(most, state.steps_before_jump - 1), [&] {
      Timers& timers = state.timers_of(token.station);
      if (token.due >=
          (timers.trt_due > token.due ? timers.wants_early_token : timers.wants_token)) {
        return false;
      }
      state.now = token.due;
      time_token(state, timers);
      return true;
    });
    state.steps_before_jump -= static_cast<int>(passes);
  }
  state.count(Counter::tokens, static_cast<double>(passes));
  *state.passed = token;
  return passes;
}

void stop_jumping(State& state) {
  const Lap* lap = std::exchange(state.lap, nullptr);
  if (lap == nullptr) {
    return;
  }
  state.rotation.for_each_arrival(*lap, [&](int place, Ticks arrival) {
    Timers& own = state.timers_of(lap->station(place));
    own.last_token = arrival;
    own.trt_due = arrival + own.ttrt;
  });
  state.rotation.clear();
  state.demand.clear();
  state.steps_before_jump = lap->size();
}

Ticks trt_due(const State& state, int station) {
  const Timers& own = state.timers[static_cast<std::size_t>(station)];
  if (state.lap == nullptr || !state.route->serves(station)) {
    return own.trt_due;
  }
  return state.rotation.last_arrival(*state.lap, state.route->at(station).position) + own.ttrt;
}

}  // namespace fddisim::mac
