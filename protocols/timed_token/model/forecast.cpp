#include "protocols/timed_token/model/forecast.hpp"

#include <algorithm>

#include "protocols/timed_token/model/jump.hpp"

namespace fddisim::mac {
namespace {

/// Whether the timers are those of a claim, or of the late rotation after it.
bool after_claim(const State& state) {
  return state.outage_since ||
         (!state.calm() && state.now - state.restored < state.layout->usual_outage);
}

}  // namespace

TokenPlace token_place(const State& state) {
  const MacLayout& layout = *state.layout;
  if (state.outage_since) {
    return {layout.winner, std::max(*state.outage_since + layout.usual_outage, state.now), true};
  }
  if (state.passed) {
    return {state.passed->station, state.passed->due, !state.calm()};
  }
  const auto* next = state.events.find([](const Event& event) {
    return event.kind == Event::Kind::token_arrives || event.kind == Event::Kind::holder_ready;
  });
  return next != nullptr ? TokenPlace{next->event.station, next->due, !state.calm()}
                         : TokenPlace{0, state.now, true};
}

Allowance allowance_of(const State& state, std::size_t queue, int station, Ticks at) {
  const MacLayout& layout = *state.layout;
  const auto index = static_cast<std::size_t>(station);
  const Station& own = state.stations[index];
  const Access access = layout.queues[queue].access;
  const bool holds = own.mode == Mode::holding;
  if (access.synchronous) {
    return {.time = holds ? own.sync_time : layout.station(station).sync_allocation};
  }
  const Timers& timers = state.timers[index];
  Ticks left = holds ? own.holding_time : trt_due(state, station) - at;
  if (!holds && after_claim(state)) {
    left = timers.ttrt - (at - (state.outage_since ? token_place(state).due : state.restored));
  }
  return {.time = left - layout.ring.thresholds[static_cast<std::size_t>(access.priority)]};
}

}  // namespace fddisim::mac
