#include "protocols/mstp/model/state.hpp"

#include <algorithm>

namespace fddisim::mstp {

State::State(const Layout& shared, StreamKey key, Start start)
    : layout(&shared),
      random(key / 0),
      queues(shared, key / 1, start),
      devices(shared.station_of.size()),
      turns(shared.feeds.size()) {
  draw_next_error();
}

void State::set_mode(int index, Mode mode, Ticks due) {
  Device& own = device(index);
  if (own.mode <= Mode::idle && mode > Mode::idle) {
    active.insert(std::ranges::lower_bound(active, index), index);
  } else if (own.mode > Mode::idle && mode <= Mode::idle) {
    active.erase(std::ranges::find(active, index));
  }
  own.mode = mode;
  own.due = due;
}

void State::draw_next_error() {
  if (layout->bus.bit_error.possible()) {
    // No run sends for as long as `never`, so a longer draw changes nothing.
    clean = nearest_tick(std::min<Seconds>(random.exponential() * layout->between_errors, never));
  }
}

void State::restart_clock() {
  const Ticks origin = now;
  const auto move = [&](auto&... times) { (rewind(times, origin), ...); };
  queues.rewind(origin);
  move(now, burst_start, silent_since, next_expiry, last_wrap, stop.start, last_stop.start,
       last_stop.end, stop_ends, all_back);
  for (Device& own : devices) {
    move(own.extra_due, own.due, own.up_since, own.reply.ready, own.reply.expires, own.last_sent,
         own.busy_since, own.back_at, own.rejoined);
  }
  for (Transmission& frame : line) {
    move(frame.start, frame.end);
  }
  for (Request& request : requests) {
    move(request.arrival, request.busy_since, request.answered, request.reply_ready);
  }
  for (Reply& reply : postponed) {
    move(reply.ready, reply.expires);
  }
  for (Turn& turn : turns) {
    move(turn.last_arrival);
  }
  for (OpenList& list : lists) {
    move(list.start);
  }
  for (ScriptedFault& fault : planned) {
    move(*fault.at);
  }
}

}  // namespace fddisim::mstp
