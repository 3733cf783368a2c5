#include "protocols/mstp/model/errors.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim::mstp {

Transmission& transmit(State& state, int device, FrameType type, int to, Ticks length) {
  const bool collides = !state.line.empty();
  if (collides) {
    state.count(Counter::collisions);
    state.note(events::collision, device, Ticks{0}, state.station_of(state.line.back().device));
  } else {
    state.burst_start = state.now;
  }
  state.burst_collided = collides;
  state.line.push_back({device, type, to, state.now, state.now + length});
  state.line.back().with_token = state.device(device).mode == Mode::use;
  for (Transmission& frame : state.line) {
    frame.collided = collides;
  }
  state.set_mode(device, Mode::sending);
  return state.line.back();
}

void damage(State& state, Transmission& frame, Ticks after) {
  if (!frame.damaged()) {
    state.count(Counter::damaged_frames);
    state.note(events::damage, frame.device);
  }
  frame.damaged_after = std::min(frame.damaged_after, after);
}

void damage(State& state, Transmission& frame) {
  damage(state, frame, state.random.below(wire::header_octets) * state.layout->octet);
}

void expose(State& state, Transmission& frame, double favoured) {
  const Layout& layout = *state.layout;
  if (!layout.bus.bit_error.possible()) {
    return;
  }
  const Ticks length = frame.end - frame.start;
  Probe* probe = state.records.probe;
  const bool biased = favoured > 0 && probe != nullptr && !probe->sought.empty();
  if (const double chance = biased ? layout.bus.error_chance(length) : 1; chance < favoured) {
    // Errors have no memory, so `clean` may be left out for this frame.
    const bool hit = state.random.uniform() < favoured;
    probe->likelihood *= hit ? chance / favoured : (1 - chance) / (1 - favoured);
    if (hit) {
      damage(state, frame,
             nearest_tick(layout.between_errors * -std::log1p(-chance * state.random.uniform())));
    }
  } else if (state.clean < length) {
    damage(state, frame, state.clean);
    state.draw_next_error();
  } else {
    state.clean -= length;
  }
}

}  // namespace fddisim::mstp
