#include "models/timed_token/token.hpp"

#include <algorithm>

#include "models/timed_token/wake.hpp"

namespace fddisim::mac {
namespace {

std::size_t first_queue(const State& state, int station) {
  return state.layout->first_queue[static_cast<std::size_t>(station)];
}

constexpr std::size_t no_queue = ~std::size_t{0};

bool fits_allocation(State& state, std::size_t queue, Ticks left) {
  if (state.layout->queues[queue].buffered) {
    state.queues.admit(queue, state.now, state.records);
  }
  return state.queues.head_length(queue, state.records) <= left;
}

/// The highest of a station's queues whose first frame may start now. It is no optional, which
/// would cost a tenth of the MAC's speed.
std::size_t choose_queue(State& state, int station) {
  const MacLayout& layout = *state.layout;
  const Station& own = state.at(station);
  const std::size_t end = first_queue(state, station + 1);
  for (std::size_t queue = first_queue(state, station); queue < end; ++queue) {
    const Access access = layout.queues[queue].access;
    if (state.queues.head_arrival(queue) <= state.now &&
        (access.synchronous
             ? fits_allocation(state, queue, own.sync_time)
             : own.holding_time >
                   layout.ring.thresholds[static_cast<std::size_t>(access.priority)])) {
      return queue;
    }
  }
  return no_queue;
}

void send_frame(State& state, int station, std::size_t queue) {
  const Queues::Sent frame = state.queues.send(queue, state.now, state.records);
  Station& own = state.at(station);
  (state.layout->queues[queue].access.synchronous ? own.sync_time : own.holding_time) -=
      frame.length;
  const Ticks first_in_line = std::max(state.now - frame.wait, state.served[queue]);
  if (first_in_line >= state.restored) {
    Ticks& longest = state.records.row.peaks().access_delay;
    longest = std::max(longest, state.now - first_in_line);
  }
  state.served[queue] = state.now + frame.length;
  launch_frame(state, station, frame);
  state.schedule(state.now + frame.length, {Event::Kind::holder_ready, station, own.holds});
}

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
  state.note(RingEvent::Kind::ring_restored, station, outage);
  state.outage_since.reset();
  state.restored = state.now;
}

}  // namespace

bool accept_token(State& state, int station) {
  const Station& own = state.at(station);
  if (own.mode != Mode::repeating || own.deaf_until > state.now) {
    state.count(Counter::stripped_tokens);
    state.note(RingEvent::Kind::token_stripped, station);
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
  }
  if (state.outage_since || state.tokens > 1 || state.broken_until > state.now) {
    disturb(state);
  } else {
    --state.uneasy_passes;
  }
  return true;
}

bool capture_token(State& state, int station, Ticks holding_time) {
  const std::size_t end = first_queue(state, station + 1);
  for (std::size_t queue = first_queue(state, station); queue < end; ++queue) {
    if (state.layout->queues[queue].buffered) {
      state.queues.admit(queue, state.now, state.records);  // it may never get to send
    }
  }
  Station& own = state.at(station);
  own.holding_time = holding_time;
  own.sync_time = state.layout->station(station).sync_allocation;
  if (choose_queue(state, station) == no_queue) {
    return false;
  }
  own.mode = Mode::holding;
  state.note(RingEvent::Kind::token_captured, station, holding_time);
  state.schedule(state.now + state.layout->ring.token_time,
                 {Event::Kind::holder_ready, station, own.holds});
  return true;
}

void continue_holding(State& state, int station, std::uint32_t hold) {
  Station& own = state.at(station);
  if (hold != own.holds) {
    return;
  }
  if (const std::size_t queue = choose_queue(state, station); queue != no_queue) {
    return send_frame(state, station, queue);
  }
  own.mode = Mode::repeating;
  own.sent_until = state.now;
  review_queues(state, station);
  state.note(RingEvent::Kind::token_released, station);
  pass_token(state, station);
}

void review_queues(State& state, int station) {
  Timers& timers = state.timers_of(station);
  timers.wants_token = never;
  timers.wants_early_token = never;
  const std::size_t end = first_queue(state, station + 1);
  for (std::size_t queue = first_queue(state, station); queue < end; ++queue) {
    const QueueLayout::Queue& own = state.layout->queues[queue];
    const Ticks arrival = state.queues.head_arrival(queue);
    timers.wants_early_token = std::min(timers.wants_early_token, arrival);
    if (own.access.synchronous || own.buffered) {
      timers.wants_token = std::min(timers.wants_token, arrival);
    }
  }
}

void adopt_ttrt(State& state, int station) {
  Station& own = state.at(station);
  Timers& timers = state.timers_of(station);
  own.operational = true;
  --state.unready;
  timers.ttrt = own.negotiated;
  timers.trt_due = state.now;
  timers.last_token = state.now;
  set_alarm(state, station);
  state.count(Counter::ring_operational);
  state.note(RingEvent::Kind::ttrt_adopted, station, timers.ttrt);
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
    state.note(RingEvent::Kind::token_stripped, station);
    forget_token(state);
  }
}

void forget_token(State& state) {
  if (--state.tokens < state.loops()) {
    begin_outage(state);
  }
}

}  // namespace fddisim::mac
