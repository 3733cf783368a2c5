#include "protocols/mstp/model/line.hpp"

#include <algorithm>
#include <bit>

#include "protocols/mstp/model/application.hpp"
#include "protocols/mstp/model/manager.hpp"

namespace fddisim::mstp {
namespace {

/// Real timers may be this coarse (RFC 8163). Exact ones would keep two nodes that have collided in
/// step for ever, so after a collision each time-out is late by a random time up to this.
constexpr Ticks timer_step = std::chrono::milliseconds(5);

/// The silence after which an idle manager makes a new token; the first of them to do so.
NextEvent first_new_token(const State& state) {
  NextEvent first{never, NextEvent::Kind::time_out};
  for (int index = 0; index < std::ssize(state.devices); ++index) {
    const Device& own = state.device(index);
    const Node& node = state.node_of(index);
    if (own.mode == Mode::idle && node.manager) {
      const Ticks time =
          std::max(state.silent_since, own.up_since) + no_token_time + node.address * slot_time;
      first = time < first.time ? NextEvent{time, first.kind, index} : first;
    }
  }
  return first;
}

void note_packet(const State& state, const Transmission& frame) {
  // A collision is shown as damage to the header.
  const Ticks damaged_after =
      frame.collided ? std::min(frame.damaged_after, 2 * state.layout->octet) : frame.damaged_after;
  const Packet packet{
      frame.type, static_cast<std::uint8_t>(frame.to), static_cast<std::uint8_t>(frame.request),
      frame.type == FrameType::data && frame.request != 0,
      damaged_after == never ? 0
                             : static_cast<std::uint32_t>(1 + damaged_after / state.layout->octet)};
  state.records.note({.kind = events::packet,
                      .time = state.now,
                      .station = state.station_of(frame.device),
                      .span = frame.end - frame.start,
                      .number = std::bit_cast<std::size_t>(packet)});
}

/// What a device hears of the burst that this frame has ended.
Heard heard_by(const State& state, int device, const Transmission& frame) {
  const Device& own = state.device(device);
  // A node does not listen while it sends, or before it is on.
  const bool sent_last = own.mode >= Mode::wait && own.mode <= Mode::poll;
  const Ticks since =
      std::max({state.burst_start, own.up_since, sent_last ? own.due : state.burst_start});
  Heard heard{nullptr, never, state.now - since};
  const Ticks preamble = std::ssize(wire::preamble) * state.layout->octet;
  if (since > state.burst_start || frame.damaged_after < preamble) {
    return heard;
  }
  if (state.burst_collided || frame.damaged_after < state.layout->short_frame) {
    heard.damage_reported = std::min(state.burst_start + state.layout->short_frame, state.now);
  } else if (frame.damaged()) {
    heard.damage_reported = state.now;
  } else {
    heard.frame = &frame;
  }
  return heard;
}

/// Returns whether the frame has reached a device that it was meant for.
bool deliver(State& state, const Transmission& frame) {
  const auto address = static_cast<std::size_t>(frame.to);
  // Hearing changes the list of active devices, and all others ignore what is not meant for them.
  std::vector<int>& listeners = state.listeners;
  listeners = state.active;
  for (const int device : {state.layout->node_at[address], state.layout->duplicate_at[address]}) {
    if (device != Layout::nobody && state.device(device).mode == Mode::idle) {
      listeners.push_back(device);
    }
  }
  bool received = frame.to == wire::broadcast && !frame.damaged() && !frame.collided;
  for (const int device : listeners) {
    state.device(device).lateness =
        state.burst_collided ? nearest_tick(timer_step * state.random.uniform()) : Ticks{0};
    if (device != frame.device) {
      received = hear(state, device, heard_by(state, device, frame)) || received;
    }
  }
  listeners.clear();
  return received;
}

}  // namespace

NextEvent next_event(const State& state) {
  using enum NextEvent::Kind;
  NextEvent next{never, silence};
  const auto consider = [&](const NextEvent& event) {
    next = event.time < next.time ? event : next;
  };
  for (int index = 0; index < std::ssize(state.line); ++index) {
    consider({state.line[static_cast<std::size_t>(index)].end, frame_ends, index});
  }
  // The first octet of a frame restarts all timers.
  const Ticks noticed = state.line.empty() ? never : state.burst_start + state.layout->octet;
  for (const int index : state.active) {
    const Device& own = state.device(index);
    if (own.mode >= Mode::use) {
      consider({own.due, action, index});
    } else if (own.mode != Mode::sending) {
      const Node& node = state.node_of(index);
      const Ticks time = std::max(state.silent_since, own.due) +
                         (own.mode == Mode::wait ? node.reply_timeout : node.usage_timeout) +
                         own.lateness;
      consider({time < noticed ? time : never, time_out, index});
    }
  }
  if (std::min(next.time, noticed) >= state.silent_since + no_token_time) {
    const NextEvent first = first_new_token(state);
    consider({first.time < noticed ? first.time : never, time_out, first.index});
  }
  if (next.time == never) {
    next.time = state.now + no_token_time - (state.now - state.silent_since) % no_token_time;
  }
  consider({state.next_expiry, expiry});
  consider({state.planned.empty() ? never : *state.planned.back().at, fault});
  return next;
}

void end_frame(State& state, int index) {
  const Transmission frame = state.line[static_cast<std::size_t>(index)];
  state.line.erase(state.line.begin() + index);
  if (state.records.observer != nullptr) {
    note_packet(state, frame);
  }
  if (!frame.orphaned) {
    after_sending(state, frame);
  }
  bool received = false;
  if (state.line.empty()) {
    state.silent_since = state.now;
    received = deliver(state, frame);
  }
  if (frame.type == FrameType::request || frame.type == FrameType::data) {
    finish_data(state, frame, received);
  }
}

}  // namespace fddisim::mstp
