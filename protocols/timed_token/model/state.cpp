#include "protocols/timed_token/model/state.hpp"

namespace fddisim::mac {

State::State(const MacLayout& described, StreamKey key, Start how)
    : layout(&described),
      start(how),
      random(key / 0),
      queues(described, key / 1, how),
      served(described.queues.size()) {
  draw_clean_claims();
}

// Only a single loop is ever calm.
bool State::settled() const {
  const bool running = !outage_since && tokens == loops() && broken_until <= now;
  return plant_state.planned == 0 &&
         (loops() == 1 ? calm() && !loss_pending : loops() == 0 || running);
}

void State::rewind_clock() {
  const Ticks origin = now;
  const auto rewind_all = [origin](auto&... times) { (rewind(times, origin), ...); };
  queues.rewind(origin);
  events.rewind(origin);
  rotation.rewind(origin);
  demand.clear();
  rewind_all(now, early_until, restored, broken_until, plant_state.halted_until);
  for (Timers& own : timers) {
    rewind_all(own.trt_due, own.last_token, own.wants_token, own.wants_early_token);
  }
  for (Station& own : stations) {
    rewind_all(own.last_frame, own.alarm, own.sent_until, own.interrupted, own.deaf_until);
  }
  for (Ticks& end : served) {
    rewind_all(end);
  }
  for (Flight& flight : in_flight) {
    rewind_all(flight.end);
  }
  for (Flight& flight : flights) {
    rewind_all(flight.end);
  }
  if (passed) {
    rewind_all(passed->due);
  }
  if (outage_since) {
    rewind_all(*outage_since);
  }
}

}  // namespace fddisim::mac
