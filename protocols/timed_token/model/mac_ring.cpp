#include "protocols/timed_token/model/mac_ring.hpp"

#include <utility>

#include "protocols/timed_token/model/claim.hpp"
#include "protocols/timed_token/model/faults.hpp"
#include "protocols/timed_token/model/forecast.hpp"
#include "protocols/timed_token/model/frames_in_flight.hpp"
#include "protocols/timed_token/model/jump.hpp"
#include "protocols/timed_token/model/reconfiguration.hpp"
#include "protocols/timed_token/model/token.hpp"

namespace fddisim::mac {

/// Hands an event to the rule that answers it.
inline void answer(State& state, const Event& event, Ticks until) {
  using enum Event::Kind;
  switch (event.kind) {
    case frame_passes:
      return pass_frame(state, event.serial);
    case run_read:
      return read_run(state, event.station, event.serial);
    case claim_won:
      return win_claim(state, event.station);
    case run_arrives:
      return receive_run(state, event.station, event.serial, event.run);
    case holder_ready:
      return continue_holding(state, event.station, event.serial, until);
    case token_arrives:
      return receive_token(state, event.station, until);
    case link_mended:
      return mend_link(state, event.station);
    case station_returns:
      return revive(state, event.station);
    case duplicate_noticed:
      return notice_duplicate(state, event.station, event.serial);
    case script:
      return play_line(state, event.serial);
    case alarm:
      return check_timers(state, event.station);
    default:
      return reconfigure(state, event);
  }
}

/// Runs to the end of a pass, and tells whether that came by `until`.
[[gnu::always_inline]] inline bool run_pass(State& state, Ticks until) {
  if (state.passed) {
    const int station = state.passed->station;
    const Ticks due = state.passed->due;
    state.passed.reset();
    // Nearly always the token's arrival is the next event, and need not queue.
    if (due < state.events.next_due() && due <= until) {
      state.now = due;
      receive_token(state, station, until);
    } else {
      state.schedule(due, {Event::Kind::token_arrives, station});
    }
  } else if (state.loss_pending) {
    disturb(state);
  }
  while (!state.passed && !std::exchange(state.idled, false)) {
    if (until < never && state.events.next_due() > until) {
      return false;
    }
    const auto [due, order, event] = state.events.pop();
    state.now = due;
    answer(state, event, until);
  }
  return true;
}

inline void review_arrivals(State& state) {
  for (int station = 0; station < state.layout->size; ++station) {
    review_queues(state, station);
  }
  state.demand.clear();
}

}  // namespace fddisim::mac

template class fddisim::RecoveringRing<fddisim::mac::State>;
