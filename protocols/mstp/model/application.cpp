#include "protocols/mstp/model/application.hpp"

#include <algorithm>

#include "protocols/mstp/model/errors.hpp"
#include "protocols/mstp/model/stops.hpp"

namespace fddisim::mstp {
namespace {

/// How often splitting sees a request or its reply damaged, at most: in a first attempt, and in a
/// repeat.
constexpr double first_attempt_errors = 0.12;
constexpr double repeat_errors = 0.4;

Request* find_request(State& state, std::uint32_t id) {
  const auto found = std::ranges::find(state.requests, id, &Request::id);
  return found != state.requests.end() ? &*found : nullptr;
}

const Node& node_at_station(const State& state, int station) {
  return state.layout->bus.node(station);
}

Ticks expiry_of(const State& state, const Request& request) {
  return request.arrival + node_at_station(state, request.from).patience();
}

/// When a request's next repeat is queued; `never` if there will be none. The application knows
/// nothing of the link's queue, so this time may have passed before the first attempt was sent.
Ticks next_repeat(const State& state, const Request& request) {
  const Node& node = node_at_station(state, request.from);
  const Ticks due = request.arrival + request.sent * node.apdu_timeout;
  return request.sent <= node.apdu_retries && due < request.answered ? due : never;
}

/// Forgets what is done with, and works out the times that follow from the rest.
void tidy_up(State& state, int station) {
  std::erase_if(state.requests, [&](const Request& request) {
    return request.from == station && request.answered != never &&
           next_repeat(state, request) == never;
  });
  Ticks due = never;
  state.next_expiry = never;
  for (const Request& request : state.requests) {
    state.next_expiry = std::min(state.next_expiry, expiry_of(state, request));
    due = request.from == station ? std::min(due, next_repeat(state, request)) : due;
  }
  for (const Reply& reply : state.postponed) {
    due = reply.from == station ? std::min(due, reply.ready) : due;
  }
  state.device(station).extra_due = due;
}

/// How much splitting should favour the mishaps of a request, from 0 to 1. Each favoured mishap
/// that does not come makes a copy heavier, and many of them between two cuts would leave the
/// estimate to a few very heavy copies. So once attempts are lost, only the oldest request with
/// most losses is favoured; the reads of a backlog share one chance; and those that a fault has
/// held up get none.
double attention_to(const State& state, const Request* request) {
  if (request == nullptr || request->answered != never || !is_sought(state, request->frame.flow)) {
    return 0;
  }
  const auto damages = [&](const Request& own) {
    return own.answered == never && own.lost_to == Cause::damaged_frame &&
                   is_sought(state, own.frame.flow)
               ? own.lost
               : 0;
  };
  if (const Request& worst = *std::ranges::max_element(state.requests, {}, damages);
      damages(worst) > 0) {
    return &worst == request ? 1 : 0;
  }
  if (request->sent > 1 || cause_of_wait(state, request->from, request->busy_since,
                                         request->frame.wait) != Cause::queueing) {
    return 0;
  }
  const int message = state.layout->feeds[request->frame.feed].source.message;
  return 1.0 / std::max(message / 2, state.device(request->from).sent_since);
}

double favoured_errors(const State& state, const Request* request) {
  const double attention = attention_to(state, request);
  return attention > 0 && request->lost > 0 ? repeat_errors : attention * first_attempt_errors;
}

void lose_attempt(Request* request, Cause cause) {
  if (request != nullptr && request->lost < request->sent) {
    ++request->lost;
    request->lost_to = cause;
  }
}

/// Exposes a frame of data to bit errors and to a scripted error.
void expose_data(State& state, Transmission& frame, Request* request) {
  expose(state, frame, favoured_errors(state, request));
  if (!state.armed.empty() &&
      take_armed(state.armed, ScriptedFault::Kind::frame_error, state.station_of(frame.device))) {
    damage(state, frame, frame.end - frame.start - state.layout->octet);
  }
  if (frame.damaged()) {
    lose_attempt(request, Cause::damaged_frame);
  }
}

void note_data(const State& state, const EventKind& kind, const Transmission& frame,
               std::size_t flow) {
  state.records.note({kind, state.now, state.station_of(frame.device), frame.end - frame.start,
                      state.station_at(frame.to), flow});
}

void add_busy_time(const State& state, Ticks length) {
  state.records.row[Columns::busy] += in_seconds(length);
}

/// The next destination of a source; `nobody` for a broadcast.
int next_destination(State& state, std::size_t feed) {
  const std::vector<int>& destinations = state.layout->routes[feed].destinations;
  if (destinations.empty()) {
    return Layout::nobody;
  }
  std::size_t& turn = state.turns[feed].destination;
  return destinations[std::exchange(turn, turn + 1 == destinations.size() ? 0 : turn + 1)];
}

/// Puts a request that leaves the queue into its poll list, and returns that.
std::uint32_t join_list(State& state, std::size_t feed, Ticks arrival) {
  Turn& turn = state.turns[feed];
  const int length = state.layout->routes[feed].list_length;
  const bool new_message =
      state.layout->feeds[feed].source.message > 1 && arrival != turn.last_arrival;
  if (turn.taken > 0 && new_message) {
    // The rest of the last list was dropped, so that list has no time.
    std::erase_if(state.lists, [&](const OpenList& list) { return list.id == turn.list; });
  }
  if (turn.taken == 0 || new_message) {
    turn.list = ++state.serial;
    turn.taken = 0;
    state.lists.push_back({turn.list, arrival, length});
  }
  turn.last_arrival = arrival;
  turn.taken = (turn.taken + 1) % length;
  return turn.list;
}

void leave_list(State& state, std::uint32_t id, std::size_t flow) {
  const auto list = std::ranges::find(state.lists, id, &OpenList::id);
  if (list != state.lists.end() && --list->left == 0) {
    state.records.row[state.layout->column(flow, Layout::Total::lists)] += 1;
    state.records.row[state.layout->column(flow, Layout::Total::list_time)] +=
        in_seconds(state.now - list->start);
    state.lists.erase(list);
  }
}

/// The records, with misses put down to this cause.
Records blaming(const State& state, Cause cause) {
  Records records = state.records;
  records.cause = cause;
  return records;
}

void settle(State& state, Request& request, std::optional<Cause> failure) {
  const Ticks delay = state.now - request.arrival;
  const std::size_t flow = request.frame.flow;
  if (failure) {
    state.count(Counter::failed);
    state.queues.give_up(request.frame, state.now, delay, blaming(state, *failure));
  } else {
    state.count(Counter::answered);
    state.records.row[state.layout->column(flow, Layout::Total::answered)] += 1;
    state.records.row[state.layout->column(flow, Layout::Total::read_time)] += in_seconds(delay);
    state.queues.settle(request.frame, state.now, delay,
                        blaming(state, cause_of_delay(state, request)));
  }
  state.records.note({failure ? events::frame_failed : events::frame_answered, state.now,
                      request.from, Ticks{0}, request.to, flow, delay, failure.has_value()});
  request.answered = state.now;
  leave_list(state, request.list, flow);
}

void send_attempt(State& state, Request& request) {
  ++request.sent;
  Transmission& frame = transmit(state, request.from, FrameType::request,
                                 node_at_station(state, request.to).address, request.frame.length);
  frame.request = request.id;
  frame.feed = request.frame.feed;
  expose_data(state, frame, &request);
  tidy_up(state, request.from);
}

void send_one_way(State& state, int station, Queues::Sent data, int to, Cause cause) {
  const bool on_delivery = state.layout->flows[data.flow].rule.on_delivery;
  state.queues.settle(data, state.now, data.wait + (on_delivery ? data.length : Ticks{0}),
                      blaming(state, cause));
  state.records.note(data.event(state.now, station, to));
  Transmission& frame = transmit(
      state, station, FrameType::data,
      to == Layout::nobody ? wire::broadcast : node_at_station(state, to).address, data.length);
  frame.data = data;
  expose_data(state, frame, nullptr);
  // Nothing else depends on this frame, so unless it is traced, its chance of a bit error is
  // tallied in place of the outcome.
  const bool traced = state.records.observer != nullptr && state.records.probe == nullptr;
  if (state.layout->bus.bit_error.possible() && !traced) {
    frame.tallied_loss = state.layout->bus.error_chance(data.length);
    state.queues.destroy(data, frame.tallied_loss, blaming(state, Cause::damaged_frame));
  }
}

/// Sends the head of a station's queue for the first time. False if it was a request that had
/// already been given up.
bool send_new(State& state, int station) {
  const auto queue = static_cast<std::size_t>(station);
  Device& own = state.device(station);
  const Ticks arrival = state.queues.head_arrival(queue);
  own.busy_since = arrival > own.last_sent ? arrival : own.busy_since;
  own.sent_since = arrival > own.last_sent ? 1 : std::min(own.sent_since, 1'000'000) + 1;
  own.last_sent = state.now;
  const Cause cause = cause_of_wait(state, station, own.busy_since, state.now - arrival);
  const std::size_t feed = state.queues.head_feed(queue);
  const bool is_request = state.layout->routes[feed].reply != nullptr;
  const Ticks expiry = arrival + node_at_station(state, station).patience();
  const int to = next_destination(state, feed);
  if (!is_request) {
    send_one_way(state, station,
                 state.queues.start(queue, state.now, state.now, blaming(state, cause)), to, cause);
    return true;
  }
  state.count(Counter::requests);
  const std::uint32_t list = join_list(state, feed, arrival);
  if (expiry <= state.now) {
    state.count(Counter::failed);
    state.queues.expire(queue, state.now, blaming(state, cause));
    leave_list(state, list, state.layout->feeds[feed].flow);
    return false;
  }
  const Queues::Sent frame = state.queues.start(queue, state.now, expiry, blaming(state, cause));
  RingEvent event = frame.event(state.now, station, to);
  event.awaits_reply = true;
  state.records.note(event);
  // The number 0 stands for no request.
  state.serial += state.serial + 1 == 0 ? 2U : 1U;
  state.requests.push_back({state.serial, frame, station, to, list, arrival, own.busy_since});
  send_attempt(state, state.requests.back());
  return true;
}

void transmit_reply(State& state, int device, const Reply& reply) {
  const Ticks length = state.layout->routes[reply.feed].reply->draw(state.random);
  Transmission& frame =
      transmit(state, device, FrameType::data, node_at_station(state, reply.to).address, length);
  frame.request = reply.request;
  add_busy_time(state, length);
  note_data(state, events::reply_sent, frame, state.layout->feeds[reply.feed].flow);
  expose_data(state, frame, find_request(state, reply.request));
}

/// Sends the repeat or the postponed reply that is due first. False if it was no longer wanted.
bool send_extra(State& state, int station) {
  const Ticks due = state.device(station).extra_due;
  for (Request& request : state.requests) {
    if (request.from == station && next_repeat(state, request) == due) {
      state.count(Counter::repeats);
      add_busy_time(state, request.frame.length);
      state.records.note({events::request_repeated, state.now, station, request.frame.length,
                          request.to, request.frame.flow});
      send_attempt(state, request);
      return true;
    }
  }
  const auto oldest = std::ranges::find_if(state.postponed, [&](const Reply& reply) {
    return reply.from == station && reply.ready == due;
  });
  const Reply reply = *oldest;
  state.postponed.erase(oldest);
  tidy_up(state, station);
  if (reply.expires > state.now) {
    transmit_reply(state, station, reply);
  }
  return reply.expires > state.now;
}

void finish_one_way(State& state, const Transmission& frame, bool received) {
  const int to = state.station_at(frame.to);
  const bool dead = to != Layout::nobody && state.device(to).mode == Mode::off;
  // A bit error has been tallied already, by its chance.
  const bool lost = dead || frame.orphaned || frame.collided ||
                    (!received && !(frame.damaged() && frame.tallied_loss > 0));
  if (lost) {
    const Queues::Sent& data = *frame.data;
    state.queues.destroy(
        data, 1 - frame.tallied_loss,
        blaming(state, dead || frame.orphaned ? Cause::dead_station : Cause::damaged_frame));
    state.records.note({events::frame_destroyed, state.now, frame.device, Ticks{0}, to, data.flow,
                        data.wait, true});
  }
}

}  // namespace

bool send_queued(State& state, int device) {
  while (device < state.layout->bus.size() && state.next_frame(device) <= state.now) {
    const bool extra = state.device(device).extra_due <
                       state.queues.head_arrival(static_cast<std::size_t>(device));
    if (extra ? send_extra(state, device) : send_new(state, device)) {
      return true;
    }
  }
  return false;
}

void take_request(State& state, int device, const Transmission& frame) {
  const int station = state.station_of(device);
  const Node& node = node_at_station(state, station);
  Request* request = find_request(state, frame.request);
  const TailSampler& tail = state.layout->reply_tails[static_cast<std::size_t>(station)];
  const double attention = tail.tilted() ? attention_to(state, request) : 0;
  const bool steered = attention > 0 && state.random.uniform() < attention;
  const Ticks delay = steered ? state.records.probe->draw(node.reply_delay, tail, state.random)
                              : node.reply_delay.draw(state.random);
  const auto after = [&](Ticks time) {
    return state.now + std::max(time, state.layout->turnaround);
  };
  state.device(device).reply = {
      frame.request, frame.feed,
      station,       state.station_of(frame.device),
      after(delay),  request != nullptr ? expiry_of(state, *request) : state.now};
  if (request != nullptr) {
    request->reply_delay = delay;
    request->reply_ready = after(delay);
  }
  if (delay <= node.postpone_after) {
    state.set_mode(device, Mode::reply, after(delay));
  } else if (node.manager) {
    state.set_mode(device, Mode::postpone, after(node.postpone_after));
  } else {
    lose_attempt(request, Cause::slow_reply);
  }
}

void send_reply(State& state, int device) {
  transmit_reply(state, device, state.device(device).reply);
}

void postpone_reply(State& state, int device) {
  const Reply& reply = state.device(device).reply;
  state.count(Counter::postponed);
  Transmission& frame =
      transmit(state, device, FrameType::postponed, node_at_station(state, reply.to).address,
               state.layout->short_frame);
  note_data(state, events::reply_postponed, frame, state.layout->feeds[reply.feed].flow);
  expose(state, frame);
  if (device == reply.from) {
    std::erase_if(state.postponed,
                  [&](const Reply& old) { return old.from == device && old.expires <= state.now; });
    state.postponed.push_back(reply);
    tidy_up(state, device);
  }
}

void finish_data(State& state, const Transmission& frame, bool received) {
  if (frame.data) {
    return finish_one_way(state, frame, received);
  }
  Request* request = find_request(state, frame.request);
  if (request == nullptr) {
    return;
  }
  if (received && frame.type == FrameType::data && request->answered == never) {
    settle(state, *request, {});
    tidy_up(state, request->from);
  } else if (!received && !frame.damaged()) {
    lose_attempt(request, state.device(request->to).mode == Mode::off ? Cause::dead_station
                                                                      : Cause::damaged_frame);
  }
}

void expire_requests(State& state) {
  while (state.next_expiry <= state.now) {
    Request& request = *std::ranges::min_element(
        state.requests, {}, [&](const Request& own) { return expiry_of(state, own); });
    if (request.answered == never) {
      settle(state, request, cause_of_delay(state, request));
    }
    const int station = request.from;
    std::erase_if(state.requests, [id = request.id](const Request& own) { return own.id == id; });
    tidy_up(state, station);
  }
}

void lose_everything(State& state, int station) {
  for (Request& request : state.requests) {
    if (request.from == station && request.answered == never) {
      settle(state, request, Cause::dead_station);
    }
  }
  std::erase_if(state.requests, [&](const Request& request) { return request.from == station; });
  for (const Reply& reply : state.postponed) {
    lose_attempt(reply.from == station ? find_request(state, reply.request) : nullptr,
                 Cause::dead_station);
  }
  std::erase_if(state.postponed, [&](const Reply& reply) { return reply.from == station; });
  tidy_up(state, station);
  state.queues.flush(station, state.now, blaming(state, Cause::dead_station));
}

Cause cause_of_timeout(const State& state, int station) {
  const auto last = std::find_if(
      state.requests.rbegin(), state.requests.rend(),
      [&](const Request& request) { return request.from == station && request.lost > 0; });
  return last != state.requests.rend() ? last->lost_to : Cause::damaged_frame;
}

}  // namespace fddisim::mstp
