#include "protocols/timed_token/model/token.hpp"

#include <algorithm>

#include "protocols/timed_token/model/frames_in_flight.hpp"

namespace fddisim::mac {
namespace {

void begin_outage(State& state) {
  disturb(state);
  state.outage_since = state.outage_since.value_or(state.now);
}

void end_outage(State& state, int station) {
  const MacLayout& layout = *state.layout;
  const Ticks outage = state.now - *state.outage_since;
  const auto beyond = std::ranges::upper_bound(layout.outage_edges, outage);
  const TallyRow row = state.records.row;
  state.count(Counter::outages);
  row[layout.outage_time()] += in_seconds(outage);
  row[layout.outage_bin(static_cast<std::size_t>(beyond - layout.outage_edges.begin()) - 1)] += 1;
  row.peaks().outage = std::max(row.peaks().outage, outage);
  state.note(events::ring_restored, station, outage);
  state.outage_since.reset();
  state.restored = state.now;
  // In the first rotation every token is late, and the second sets all timers anew.
  state.steps_before_jump = 2 * state.route->loop_of(station).size;
}

}  // namespace

bool accept_token(State& state, int station) {
  const Station& own = state.at(station);
  if (own.mode != Mode::repeating || own.deaf_until > state.now) {
    state.count(Counter::stripped_tokens);
    state.note(events::token_stripped, station);
    forget_token(state);
    return false;
  }
  state.claims_without_token = 0;
  if (!own.operational) {
    state.count(Counter::tokens);
    adopt_ttrt(state, station);
    pass_token(state, station);
    return false;
  }
  if (state.outage_since && state.unready == 0 && state.tokens >= state.loops()) {
    end_outage(state, station);
    state.uneasy_passes = 1;  // every station has just seen this token, behind the last claim
    if (std::exchange(state.restarting, false)) {
      state.uneasy_passes = 0;
      set_earliest_alarm(state);
      return true;
    }
  }
  if (state.outage_since || state.tokens > 1 || state.broken_until > state.now) {
    disturb(state);
  } else {
    --state.uneasy_passes;
  }
  return true;
}

void leave_operation(State& state, int station) {
  begin_outage(state);
  Station& own = state.at(station);
  state.unready += own.operational ? 1 : 0;
  own.operational = false;
  if (own.mode == Mode::holding) {
    ++own.holds;
    own.interrupted = state.now;
    review_queues(state, station);
    state.count(Counter::stripped_tokens);
    state.note(events::token_stripped, station);
    forget_token(state);
  }
}

void forget_token(State& state) {
  if (--state.tokens < state.loops()) {
    begin_outage(state);
  }
}

}  // namespace fddisim::mac
