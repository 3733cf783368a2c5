#include "protocols/drrn/model/running_ring.hpp"

#include <algorithm>
#include <utility>

#include "protocols/drrn/model/faults.hpp"
#include "protocols/drrn/model/jump.hpp"
#include "protocols/drrn/model/nodes.hpp"
#include "protocols/drrn/model/station.hpp"

namespace fddisim::drrn {

/// Runs to the end of a pass, and tells whether that came by `until`.
inline bool run_pass(State& state, Ticks until) {
  if (state.passed) {
    hand_over(state, *state.passed);
    state.passed.reset();
  }
  while (!state.passed && !std::exchange(state.idled, false)) {
    if (until < never && state.events.next_due() > until) {
      return false;
    }
    const auto [due, order, event] = state.events.pop();
    state.now = due;
    if (event.kind == Event::Kind::at_station) {
      receive(state, static_cast<int>(event.place), event.packet);
    } else if (event.kind == Event::Kind::at_node) {
      enter_node(state, event.place, event.packet);
    } else if (event.kind == Event::Kind::timer) {
      check_timer(state, static_cast<int>(event.place));
    } else {
      answer_fault(state, event);
    }
  }
  return true;
}

/// A station looks at its queues anew with each token.
inline void review_arrivals(State& /*state*/) {}

inline TokenPlace token_place(const State& state) {
  return {(state.free_after + 1) % state.layout->ring.size(), std::max(state.free_at, state.now),
          !state.settled()};
}

/// A token carries one frame (T1).
inline Allowance allowance_of(const State& /*state*/, std::size_t /*queue*/, int /*station*/,
                              Ticks /*at*/) {
  return {.frames = 1};
}

}  // namespace fddisim::drrn

template class fddisim::RecoveringRing<fddisim::drrn::State>;
