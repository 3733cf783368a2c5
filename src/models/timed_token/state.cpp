#include "models/timed_token/state.hpp"

namespace fddisim::mac {

// The ring starts as if it had been idle for ever.
State::State(const MacLayout& described, StreamKey key, Start how)
    : layout(&described),
      start(how),
      random(key / 0),
      queues(described, key / 1, how),
      timers(described.ring.stations.size()),
      stations(timers.size()),
      served(described.queues.size()),
      passed(Token{how == Start::at_zero ? 0 : random.below(described.size), Ticks{0}}) {
  const Ticks ttrt = described.ring.ttrt();
  Ticks seen = -described.latency;
  for (int hops = 0, station = passed->station; hops < described.size; ++hops) {
    timers_of(station) = {ttrt, seen + ttrt, seen, never, never};
    at(station).negotiated = ttrt;
    seen += described.station(station).hop;
    station = described.next(station);
  }
}

void State::rewind_clock() {
  const Ticks origin = now;
  const auto rewind_all = [origin](auto&... times) { (rewind(times, origin), ...); };
  queues.rewind(origin);
  events.rewind(origin);
  rewind_all(now, restored, broken_until);
  for (Timers& own : timers) {
    rewind_all(own.trt_due, own.last_token, own.wants_token, own.wants_early_token);
  }
  for (Station& own : stations) {
    rewind_all(own.last_frame, own.alarm, own.sent_until, own.interrupted, own.deaf_until);
  }
  for (Ticks& end : served) {
    rewind_all(end);
  }
  for (Flight& flight : wake) {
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
