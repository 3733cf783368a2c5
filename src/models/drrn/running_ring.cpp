#include "models/drrn/running_ring.hpp"

#include <utility>

#include "models/drrn/faults.hpp"
#include "models/drrn/nodes.hpp"
#include "models/drrn/station.hpp"

namespace fddisim::drrn {

inline void run_pass(State& state) {
  if (state.passed) {
    hand_over(state, *state.passed);
    state.passed.reset();
  }
  while (!state.passed && !std::exchange(state.idled, false)) {
    const auto [due, order, event] = state.events.pop();
    state.now = due;
    if (event.kind == Event::Kind::at_station) {
      receive(state, static_cast<int>(event.place), event.packet);
    } else if (event.kind == Event::Kind::at_node) {
      enter_node(state, event.place, event.packet);
    } else if (event.kind == Event::Kind::alarm) {
      check_timer(state, static_cast<int>(event.place));
    } else {
      answer_fault(state, event);
    }
  }
}

inline void redraw_arrivals(State& state, StreamKey key) {
  state.queues.redraw_future(key, state.now);
}

}  // namespace fddisim::drrn

template class fddisim::RecoveringRing<fddisim::drrn::State>;
