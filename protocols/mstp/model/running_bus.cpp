#include "protocols/mstp/model/running_bus.hpp"

#include <algorithm>

#include "protocols/mstp/model/application.hpp"
#include "protocols/mstp/model/faults.hpp"
#include "protocols/mstp/model/jump.hpp"
#include "protocols/mstp/model/line.hpp"
#include "protocols/mstp/model/manager.hpp"
#include "protocols/mstp/model/stops.hpp"

namespace fddisim::mstp {
namespace {

/// Puts a member at the start of its cycle of visits without and with a poll, or anywhere in it.
void place_member(State& state, const Member& member, Start start) {
  Device& own = state.device(member.station);
  const Node& node = state.node_of(member.station);
  own.successor = state.node_of(member.successor).address;
  own.sole = member.successor == member.station;
  own.back_at = never;
  const int visits =
      start == Start::at_zero ? 0 : state.random.below(visits_between_sweeps + member.gap);
  own.token_count = std::min(1 + visits, visits_between_sweeps);
  for (int polls = 1 + visits - visits_between_sweeps; polls > 0; --polls) {
    own.polled = node.after(own.polled);
  }
}

void form_ring(State& state, const Bus& bus, const std::vector<Member>& members, Start start) {
  for (int device = 0; device < std::ssize(state.devices); ++device) {
    const Node& node = bus.node(state.station_of(device));
    Device& own = state.device(device);
    own.usage_delay = node.usage_delay;
    own.up_since = clock_range;
    if (device < bus.size() ? !node.dead : node.duplicated) {
      switch_on(state, device);
    }
    own.back_at = node.manager && device < bus.size() ? Ticks{0} : never;
    own.why_out = Cause::dead_station;
  }
  for (const Member& member : members) {
    place_member(state, member, start);
  }
  const int size = static_cast<int>(members.size());
  const Member& first = members[static_cast<std::size_t>(
      start == Start::at_zero ? size - 1 : state.random.below(size))];
  if (size == 1) {
    state.set_mode(first.station, Mode::use);
  } else {
    pass_token(state, first.station);
    state.passes = 0;
  }
}

}  // namespace

RunningBus::RunningBus(const Layout& layout, StreamKey key, Losses losses, Start start)
    : state_(layout, key, start),
      fault_gap_(losses == Losses::random ? layout.bus.fault_chance() : Probability{}),
      next_fault_(fault_gap_.draw(state_.random)) {
  if (start == Start::at_zero && !layout.bus.script.empty()) {
    const Bus first = layout.bus.before_joins();
    form_ring(state_, first, members_of(first), start);
    load_script(state_);
  } else {
    form_ring(state_, layout.bus, layout.members, start);
  }
}

void RunningBus::advance(Passes passes, TallyRow row) {
  row[Columns::passes] += static_cast<double>(passes);
  while (passes > 0) {
    const RunLength done = run(clock_range, passes, row, nullptr);
    row[Columns::time] += in_seconds(done.time);
    passes -= done.passes;
  }
}

RunLength RunningBus::run(Ticks span, Passes most, TallyRow row, Probe* probe) {
  State& state = state_;
  state.records.row = row;
  state.records.probe = probe;
  if (state.now > clock_range) {
    state.restart_clock();
  }
  if (forced_) {
    strike_pass(state, *std::exchange(forced_, std::nullopt));
  }
  play_by_pass(state);
  const Ticks start = state.now;
  const Ticks end = start + span;
  const Passes first = state.passes;
  const Passes last = first + std::min(most, Geometric::never);
  while (state.passes < last) {
    if (state.records.observer == nullptr && state.layout->jumps && state.line.size() == 1 &&
        state.line.front().type == FrameType::token) {
      jump_over_idle_passes(state, std::min(last, next_strike()) - state.passes, end);
      strike();
    }
    if (state.passes < last && !step(end)) {
      state.now = end;
      break;
    }
  }
  return {state.passes - first, state.now - start};
}

bool RunningBus::step(Ticks end) {
  State& state = state_;
  const auto [time, kind, index] = next_event(state);
  if (time > end) {
    return false;
  }
  state.now = time;
  switch (kind) {
    case NextEvent::Kind::frame_ends:
      end_frame(state, index);
      break;
    case NextEvent::Kind::action: {
      const bool holds = state.device(index).mode == Mode::use;
      act(state, index);
      if (holds && !state.armed.empty()) {
        strike_holder(state, index);
      }
      break;
    }
    case NextEvent::Kind::time_out:
      time_out(state, index);
      break;
    case NextEvent::Kind::expiry:
      expire_requests(state);
      break;
    case NextEvent::Kind::fault:
      play_planned(state);
      break;
    case NextEvent::Kind::silence:
      ++state.passes;  // a run must get on while no manager is on
      break;
  }
  strike();
  return true;
}

Passes RunningBus::next_strike() const {
  return state_.by_pass.empty() ? next_fault_
                                : std::min(next_fault_, state_.by_pass.front().token - 1);
}

void RunningBus::strike() {
  if (state_.passes < next_strike()) {
    return;
  }
  play_by_pass(state_);
  if (state_.passes >= next_fault_) {
    next_fault_ = state_.passes + fault_gap_.draw(state_.random);
    strike_pass(state_, state_.layout->faults.pick(state_.random.chance()));
  }
}

void RunningBus::lose_token(Probability rarity) { forced_ = state_.layout->faults.pick(rarity); }

void RunningBus::redraw_future(StreamKey key) {
  state_.random = Random(key / 0);
  state_.draw_next_error();
  next_fault_ = state_.passes + fault_gap_.draw(state_.random);
  state_.queues.redraw_future(key / 1, state_.now);
}

void RunningBus::forget_phases() {
  state_.restart_clock();
  state_.queues.forget_phases();
}

TokenPlace RunningBus::token() const {
  const State& state = state_;
  const bool stopped = state.stop.start != never || state.stop_ends > state.now;
  TokenPlace place{0, state.now, stopped || state.all_back > state.now || !state.armed.empty()};
  for (const int index : state.active) {
    const Device& own = state.device(index);
    const Node& node = state.node_of(index);
    Ticks due = own.due;
    bool goes_on = own.mode == Mode::use || own.mode == Mode::wait;
    if (own.mode == Mode::sending) {
      const Transmission& frame = *std::ranges::find(state.line, index, &Transmission::device);
      due = frame.end + (frame.type == FrameType::poll ? node.usage_timeout : Ticks{0});
      goes_on = frame.type == FrameType::request || frame.type == FrameType::data;
      if (!frame.with_token && frame.type != FrameType::token && frame.type != FrameType::poll) {
        place.due = std::max(place.due, due);
        continue;
      }
    } else if (own.mode == Mode::poll) {
      due += node.usage_timeout;
    } else if (own.mode == Mode::wait && state.active.size() == 1) {
      due += node.reply_timeout;
      goes_on = false;
    }
    place.due = std::max(place.due, due);
    if (own.mode != Mode::pass && own.mode < Mode::answer_poll) {
      goes_on = goes_on && own.frame_count < node.max_info_frames;
      place.station = goes_on ? state.station_of(index) : state.station_at(own.successor);
    }
  }
  place.due = std::max(place.due, state.stop_ends);
  return place;
}

Allowance RunningBus::allowance(std::size_t /*queue*/, int station, Ticks /*at*/) const {
  return {.frames = static_cast<double>(state_.layout->bus.node(station).max_info_frames)};
}

Outlook RunningBus::outlook(const std::vector<bool>& flows) const {
  return outlook_of(state_, flows);
}

Passes RunningBus::passes_to_visit(const std::vector<bool>& flows) const {
  const State& state = state_;
  const Layout& layout = *state.layout;
  int holder = Layout::nobody;
  for (const int index : state.active) {
    const Mode mode = state.device(index).mode;
    holder = mode >= Mode::wait && mode < Mode::answer_poll && mode != Mode::pass ? index : holder;
  }
  for (const Transmission& frame : state.line) {
    if (frame.type == FrameType::token) {
      holder = state.station_at(frame.to);
    } else if (frame.with_token || frame.type == FrameType::poll) {
      holder = frame.device;
    }
  }
  for (Passes passes = 1; holder != Layout::nobody && passes <= layout.bus.size(); ++passes) {
    holder = state.station_at(state.device(holder).successor);
    const QueueLayout::Queue& queue = layout.queues[static_cast<std::size_t>(holder)];
    for (std::size_t feed = queue.first_feed; feed < queue.end_feed; ++feed) {
      if (flows[layout.feeds[feed].flow]) {
        return passes;
      }
    }
  }
  return 0;
}

bool RunningBus::settled() const {
  const State& state = state_;
  // A node that is not back one whole sweep after the guess may never be.
  const auto awaited = [&](const Device& own) {
    const Ticks patience =
        nearest_tick((visits_between_sweeps + wire::highest_manager) * state.layout->rotation);
    return own.mode != Mode::off && own.back_at != never && own.back_at > Ticks{0} &&
           state.now < own.back_at + patience;
  };
  const bool repairs_random = state.layout->bus.script.empty();
  return state.stop.start == never && state.stop_ends <= state.now &&
         (state.planned.empty() || repairs_random) &&
         std::ranges::none_of(state.devices, awaited) &&
         std::ranges::none_of(state.devices, [&](const Device& own) {
           const int next = own.mode > Mode::off && own.back_at == never
                                ? state.station_at(own.successor)
                                : Layout::nobody;
           return next != Layout::nobody && state.device(next).mode == Mode::off;
         });
}

}  // namespace fddisim::mstp
