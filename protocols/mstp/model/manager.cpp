#include "protocols/mstp/model/manager.hpp"

#include <algorithm>

#include "protocols/mstp/model/application.hpp"
#include "protocols/mstp/model/errors.hpp"
#include "protocols/mstp/model/stops.hpp"

namespace fddisim::mstp {
namespace {

/// Nmin_octets: more than this many tell that the successor is using the token.
constexpr int least_octets = 4;
/// How often splitting sees a poll to a live manager damaged, and likewise its answer.
constexpr double poll_errors = 0.1;

/// A poll that is lost keeps a live manager out of the ring for a whole sweep.
void expose_poll(State& state, Transmission& frame, int polled) {
  const bool live = state.managers_at(polled) > 0;
  expose(state, frame, live ? poll_errors : 0);
  if (live && frame.damaged()) {
    const int poller = frame.type == FrameType::poll ? frame.device : state.station_at(frame.to);
    if (state.device(poller).successor == state.node_of(poller).address) {
      expect_search(state, poller, polled, Ticks{0});
    }
    note_out_of_ring(state, state.station_at(polled), state.now, Cause::token_loss);
  }
}

void poll(State& state, int device, int address) {
  state.device(device).polled = address;
  state.records.note({.kind = events::poll,
                      .time = state.now,
                      .station = state.station_of(device),
                      .span = state.layout->short_frame,
                      .number = static_cast<std::size_t>(address)});
  expose_poll(state, transmit(state, device, FrameType::poll, address, state.layout->short_frame),
              address);
}

/// Starts to poll without a break, from the address after `start` on.
void search(State& state, int device, int start) {
  Device& own = state.device(device);
  const Node& node = state.node_of(device);
  own.successor = node.address;
  own.token_count = 0;
  state.count(Counter::searches);
  state.note(events::search_starts, device);
  expect_search(state, device, start, Ticks{0});
  poll(state, device, node.after(start));
}

/// A sole manager gives itself the token, which ends a pass. It goes on at once.
void keep_token(State& state, int device) {
  state.device(device).frame_count = 0;
  ++state.passes;
  note_wrap(state, state.now);
  state.set_mode(device, Mode::use, state.now);
}

/// The states Use and Done.
void use_token(State& state, int device) {
  Device& own = state.device(device);
  const Node& node = state.node_of(device);
  if (own.frame_count < node.max_info_frames && send_queued(state, device)) {
    ++own.frame_count;
  } else if (own.successor == node.address && !own.sole) {
    begin_stop(state, state.silent_since, Cause::dead_station);
    search(state, device, node.address);
  } else if (own.token_count < visits_between_sweeps && !own.sole) {
    ++own.token_count;
    pass_token(state, device);
  } else if (own.token_count < visits_between_sweeps && own.frame_count > 0) {
    ++own.token_count;
    keep_token(state, device);
  } else if (node.after(own.polled) != own.successor) {
    // A sole manager with nothing to send has run its count up in no time.
    own.token_count = std::max(own.token_count, visits_between_sweeps);
    poll(state, device, node.after(own.polled));
  } else if (own.sole) {
    own.token_count = 1;
    poll(state, device, node.after(node.address));
  } else {
    own.polled = node.address;
    own.token_count = 1;
    pass_token(state, device);
  }
}

void end_poll(State& state, int device) {
  Device& own = state.device(device);
  const Node& node = state.node_of(device);
  // A node above its own Max_Manager never gets round to its own address.
  const bool all_polled = node.after(own.polled) == node.address ||
                          (node.address > node.max_manager && own.polled == node.max_manager);
  if (own.sole) {
    keep_token(state, device);
  } else if (own.successor != node.address) {
    pass_token(state, device);
  } else if (!all_polled) {
    poll(state, device, node.after(own.polled));
  } else {
    own.sole = true;
    state.note(events::sole_manager, device);
    end_stop(state, device);
    keep_token(state, device);
  }
}

Transmission& transmit_token(State& state, int device) {
  Transmission& frame = transmit(state, device, FrameType::token, state.device(device).successor,
                                 state.layout->short_frame);
  if (!state.armed.empty() &&
      take_armed(state.armed, ScriptedFault::Kind::token_loss, state.station_of(device))) {
    damage(state, frame);
  }
  return frame;
}

void repeat_token(State& state, int device) {
  Device& own = state.device(device);
  own.repeated = true;
  state.count(Counter::token_repeats);
  begin_stop(state, own.due,
             state.managers_at(own.successor) > 0 ? Cause::token_loss : Cause::dead_station);
  state.note(events::token_passed_again, device, Ticks{0}, state.station_at(own.successor));
  Transmission& frame = transmit_token(state, device);
  if (const std::optional<bool> damaged = std::exchange(state.repeat_damaged, std::nullopt);
      !damaged) {
    expose(state, frame);
  } else if (*damaged) {
    damage(state, frame);
  }
}

void drop_successor(State& state, int device) {
  const int address = state.device(device).successor;
  search(state, device, address);
  if (state.managers_at(address) > 0) {
    note_out_of_ring(state, state.station_at(address), state.now, Cause::token_loss);
  }
}

void prepare(State& state, int device, Mode mode) {
  state.set_mode(device, mode, state.now + state.device(device).usage_delay);
}

/// After a damaged header, a node may be ready while the rest of the frame is still on the line.
void prepare_after_damage(State& state, int device, Mode mode, Ticks reported) {
  const Ticks delay = state.device(device).usage_delay;
  state.set_mode(device, mode,
                 std::max(reported + delay, state.now + std::min(delay, state.layout->turnaround)));
}

void drop_token(State& state, int device) {
  state.count(Counter::dropped_tokens);
  state.note(events::token_dropped, device);
  state.set_mode(device, Mode::idle);
}

void take_token(State& state, int device, int from) {
  Device& own = state.device(device);
  own.frame_count = 0;
  own.sole = false;
  if (std::exchange(own.back_at, never) != never) {
    own.rejoined = state.now;
  }
  state.note(events::token_captured, device);
  if (state.station_of(device) <= state.station_of(from) && device < state.layout->bus.size()) {
    note_wrap(state, state.now);
  }
  end_stop(state, device);
  state.repeat_damaged.reset();
  prepare(state, device, Mode::use);
}

bool hear_when_idle(State& state, int device, const Transmission& frame) {
  const Node& node = state.node_of(device);
  if (frame.type == FrameType::token && node.manager) {
    take_token(state, device, frame.device);
  } else if (frame.type == FrameType::poll && node.manager) {
    state.device(device).reply.to = state.station_of(frame.device);
    prepare(state, device, Mode::answer_poll);
  } else if (frame.type == FrameType::request) {
    take_request(state, device, frame);
  }
  return true;
}

void take_successor(State& state, int device, int station) {
  Device& own = state.device(device);
  own.successor = state.layout->bus.node(station).address;
  own.polled = state.node_of(device).address;
  own.token_count = 0;
  own.sole = false;
  prepare(state, device, Mode::pass_token);
}

}  // namespace

void switch_on(State& state, int device) {
  switch_off(state, device);
  const Node& node = state.node_of(device);
  Device& own = state.device(device);
  own.mode = Mode::idle;
  own.sole = false;
  own.successor = own.polled = node.address;
  own.token_count = visits_between_sweeps + 1;
  own.up_since = state.now;
  if (node.manager) {
    ++state.managers[static_cast<std::size_t>(node.address)];
  }
}

void switch_off(State& state, int device) {
  const Node& node = state.node_of(device);
  if (state.device(device).mode != Mode::off && node.manager) {
    --state.managers[static_cast<std::size_t>(node.address)];
  }
  for (Transmission& frame : state.line) {
    if (frame.device == device && !frame.orphaned) {
      frame.orphaned = true;
      frame.damaged_after =
          std::min(frame.damaged_after, frame.end - frame.start - state.layout->octet);
    }
  }
  state.set_mode(device, Mode::off);
}

void pass_token(State& state, int device) {
  state.device(device).repeated = false;
  state.note(events::token_released, device, Ticks{0},
             state.station_at(state.device(device).successor));
  transmit_token(state, device);
  ++state.passes;
}

void act(State& state, int device) {
  switch (const Device& own = state.device(device); own.mode) {
    case Mode::use:
      return use_token(state, device);
    case Mode::pass_token:
      return pass_token(state, device);
    case Mode::end_poll:
      return end_poll(state, device);
    case Mode::answer_poll:
      state.note(events::poll_answered, device, state.layout->short_frame, own.reply.to);
      return expose_poll(
          state,
          transmit(state, device, FrameType::poll_reply,
                   state.layout->bus.node(own.reply.to).address, state.layout->short_frame),
          state.node_of(device).address);
    case Mode::reply:
      return send_reply(state, device);
    default:
      return postpone_reply(state, device);
  }
}

void time_out(State& state, int device) {
  Device& own = state.device(device);
  switch (own.mode) {
    case Mode::idle:
      state.count(Counter::new_tokens);
      state.note(events::token_made, device,
                 state.now - std::max(state.silent_since, own.up_since));
      begin_stop(state, state.silent_since,
                 state.all_back > state.now ? Cause::dead_station : Cause::token_loss);
      own.sole = false;
      own.back_at = never;
      return search(state, device, state.node_of(device).address);
    case Mode::wait:
      state.count(Counter::reply_timeouts);
      state.note(events::reply_timed_out, device, state.now - own.due);
      note_timeout(state, own.due, cause_of_timeout(state, device));
      own.frame_count = state.node_of(device).max_info_frames;
      return use_token(state, device);
    case Mode::pass:
      return own.repeated ? drop_successor(state, device) : repeat_token(state, device);
    default:
      return end_poll(state, device);
  }
}

void after_sending(State& state, const Transmission& frame) {
  switch (frame.type) {
    case FrameType::token:
      return state.set_mode(frame.device, Mode::pass, state.now);
    case FrameType::poll:
      return state.set_mode(frame.device, Mode::poll, state.now);
    case FrameType::request:
      return state.set_mode(frame.device, Mode::wait, state.now);
    default:
      return frame.with_token ? prepare(state, frame.device, Mode::use)
                              : state.set_mode(frame.device, Mode::idle);
  }
}

bool hear(State& state, int device, const Heard& heard) {
  const Device& own = state.device(device);
  const Transmission* frame = heard.frame;
  const bool for_it = frame != nullptr && frame->to == state.node_of(device).address;
  const bool is_reply =
      for_it && (frame->type == FrameType::data || frame->type == FrameType::postponed);
  if (own.mode == Mode::pass && heard.octets_for > least_octets * state.layout->octet) {
    state.set_mode(device, Mode::idle);
  }
  if (own.mode == Mode::idle) {
    return for_it && hear_when_idle(state, device, *frame);
  }
  const bool listens = own.mode == Mode::wait || own.mode == Mode::poll;
  if (own.mode == Mode::wait && is_reply) {
    prepare(state, device, Mode::use);
  } else if (own.mode == Mode::poll && for_it && frame->type == FrameType::poll_reply) {
    take_successor(state, device, state.station_of(frame->device));
  } else if (listens && heard.damage_reported != never) {
    prepare_after_damage(state, device, own.mode == Mode::wait ? Mode::use : Mode::end_poll,
                         heard.damage_reported);
  } else if (frame != nullptr &&
             (listens || (own.mode == Mode::use && frame->type == FrameType::token && !for_it))) {
    drop_token(state, device);
  }
  return is_reply;
}

void note_wrap(State& state, Ticks time) {
  state.records.row[state.layout->rotations()] += 1;
  if (const Ticks last = std::exchange(state.last_wrap, time); last != never) {
    state.records.row.peaks().raise_to({.rotation = time - last});
  }
}

}  // namespace fddisim::mstp
