#include "protocols/mstp/model/stops.hpp"

#include <algorithm>

namespace fddisim::mstp {
namespace {

/// A stop that is shorter than this share of a frame's delay is not its cause.
constexpr double least_share_of_delay = 0.1;

/// A stop matters until as much time again has gone by, so a short one does not hide it before.
void remember(State& state, const Stop& stop) {
  const Stop& last = state.last_stop;
  if (last.start == never ||
      stop.end - stop.start >= (last.end - last.start) - (stop.end - last.end)) {
    state.last_stop = stop;
  }
}

/// The addresses that a node polls from `start` on before it gets to `end`.
int polls_between(const Node& node, int start, int end) {
  return end > start ? end - start - 1 : std::max(node.max_manager - start, 0) + end;
}

Ticks rotations(const State& state, double count) {
  return nearest_tick(count * state.layout->rotation);
}

/// How long a station will have to wait for the token, beyond the usual.
Ticks time_to_access(const State& state, int station) {
  const Ticks back = state.device(station).back_at;
  const Ticks out = back == never ? Ticks{0} : std::max(back - state.now, rotations(state, 1));
  return std::max(out, state.stop_ends - state.now);
}

/// The delay that a request will have, or a little more than the time at which it will be given up.
Ticks expected_delay(const State& state, const Request& request) {
  const Node& node = state.layout->bus.node(request.from);
  if (request.lost < request.sent) {
    return std::max(state.now, request.reply_ready) - request.arrival + Ticks{1};
  }
  Ticks repeat = request.arrival + request.sent * node.apdu_timeout;
  if (const Device& other = state.device(request.to); other.mode == Mode::off) {
    repeat = std::max(repeat, std::min(other.up_since, request.arrival + node.patience()));
  }
  return std::max(repeat, state.now + time_to_access(state, request.from)) + rotations(state, 0.5) -
         request.arrival;
}

}  // namespace

void begin_stop(State& state, Ticks start, Cause cause) {
  if (state.stop.start == never) {
    state.stop = {start, never, cause};
  }
}

void end_stop(State& state, int device) {
  if (state.stop.start == never) {
    return;
  }
  const Stop stop{std::exchange(state.stop.start, never), state.now, state.stop.cause};
  remember(state, stop);
  state.stop_ends = state.now;
  state.note(events::ring_restored, device, stop.end - stop.start);
  state.records.row.peaks().raise_to({.outage = stop.end - stop.start});
}

void note_timeout(State& state, Ticks start, Cause cause) {
  remember(state, {start, state.now, cause});
}

void expect_search(State& state, int device, int start, Ticks delay) {
  const Node& node = state.node_of(device);
  int polls = 0;
  for (int address = node.after(start);
       polls <= node.max_manager && state.managers_at(address) == 0;
       address = node.after(address)) {
    ++polls;
  }
  state.stop_ends =
      std::max(state.stop_ends, state.now + delay + polls * state.layout->bus.poll_cost(node));
}

int predecessor_of(const State& state, int station) {
  const int size = state.layout->bus.size();
  for (int back = 1; back < size; ++back) {
    const int other = (station + size - back) % size;
    if (state.layout->bus.node(other).manager && state.device(other).mode != Mode::off &&
        state.device(other).back_at == never) {
      return other;
    }
  }
  return Layout::nobody;
}

void expect_drop(State& state, int station, Ticks delay) {
  if (const int before = predecessor_of(state, station); before != Layout::nobody) {
    expect_search(state, before, state.node_of(station).address,
                  delay + 2 * state.layout->bus.poll_cost(state.node_of(before)));
  }
}

void note_out_of_ring(State& state, int station, Ticks from, Cause cause) {
  const int before = predecessor_of(state, station);
  const int gap = before == Layout::nobody
                      ? 0
                      : polls_between(state.node_of(before), state.node_of(before).address,
                                      state.node_of(station).address);
  Device& own = state.device(station);
  own.why_out = own.back_at == never ? cause : own.why_out;
  own.back_at = std::max(from, state.stop_ends) + rotations(state, visits_between_sweeps + gap + 1);
}

Cause cause_of_wait(const State& state, int station, Ticks busy_since, Ticks delay) {
  if (const Device& own = state.device(station);
      own.back_at != never || own.rejoined >= busy_since) {
    return own.why_out;
  }
  for (const Stop& stop : {Stop{state.stop.start, state.now, state.stop.cause}, state.last_stop}) {
    if (stop.start != never && stop.end >= busy_since &&
        Seconds(stop.end - stop.start) >= least_share_of_delay * Seconds(delay)) {
      return stop.cause;
    }
  }
  return Cause::queueing;
}

Cause cause_of_delay(const State& state, const Request& request) {
  const Ticks delay = state.now - request.arrival;
  if (2 * request.lost * state.layout->bus.node(request.from).apdu_timeout >= delay) {
    return request.lost_to;
  }
  if (2 * request.reply_delay >= delay) {
    return Cause::slow_reply;
  }
  return cause_of_wait(state, request.from, request.busy_since, delay);
}

Outlook outlook_of(const State& state, const std::vector<bool>& flows) {
  Outlook outlook;
  const Layout& layout = *state.layout;
  for (std::size_t feed = 0; feed < layout.feeds.size(); ++feed) {
    const int station = layout.feeds[feed].source.station;
    if (const Ticks access =
            flows[layout.feeds[feed].flow] ? time_to_access(state, station) : Ticks{0};
        access > Ticks{0}) {
      const Ticks age = std::max(state.now - state.queues.oldest_arrival(feed), Ticks{0});
      outlook.expected = std::max(outlook.expected, access + age);
    }
  }
  for (const Request& request : state.requests) {
    if (flows[request.frame.flow] && request.answered == never) {
      outlook = {std::max(outlook.expected, expected_delay(state, request)),
                 std::max(outlook.reached, state.now - request.arrival),
                 std::max(outlook.lost_attempts, request.lost)};
    }
  }
  return outlook;
}

}  // namespace fddisim::mstp
