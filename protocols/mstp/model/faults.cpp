#include "protocols/mstp/model/faults.hpp"

#include <algorithm>

#include "protocols/mstp/model/application.hpp"
#include "protocols/mstp/model/errors.hpp"
#include "protocols/mstp/model/manager.hpp"
#include "protocols/mstp/model/stops.hpp"

namespace fddisim::mstp {
namespace {

using Kind = ScriptedFault::Kind;

void plan(State& state, const ScriptedFault& fault) {
  // Of faults at one time, the first to be planned is played first.
  state.planned.insert(
      std::ranges::lower_bound(state.planned, fault.at, std::greater<>{}, &ScriptedFault::at),
      fault);
}

void plan_end(State& state, Kind kind, const ScriptedFault& fault) {
  if (fault.lasts > Ticks{0}) {
    plan(state, {kind, state.now + fault.lasts, 0, fault.station});
  }
}

/// The station will be in the ring again some time after `from`, and its search will stop the bus.
void expect_return(State& state, int station, Ticks from) {
  const Node& node = state.layout->bus.node(station);
  if (node.manager) {
    note_out_of_ring(state, station, from, Cause::dead_station);
    from = state.device(station).back_at + node.max_manager * state.layout->bus.poll_cost(node);
  }
  state.all_back = std::max(state.all_back, from);
}

/// A node that is off for good has no `lasts`.
void kill(State& state, int station, Ticks lasts, const EventKind& kind) {
  Device& own = state.device(station);
  if (own.mode == Mode::off) {
    return;
  }
  const bool in_ring = own.back_at == never && state.layout->bus.node(station).manager;
  state.count(Counter::deaths);
  state.note(kind, station);
  switch_off(state, station);
  lose_everything(state, station);
  if (in_ring) {
    expect_drop(state, station, nearest_tick(state.layout->rotation / 2));
  }
  own.up_since = lasts > Ticks{0} ? state.now + lasts : clock_range;
  expect_return(state, station, state.now + lasts);
  plan_end(state, Kind::repair, {Kind::failure, {}, 0, station, lasts});
}

void start_node(State& state, int station) {
  state.note(events::node_starts, station);
  switch_on(state, station);
  lose_everything(state, station);
  expect_return(state, station, state.now);
}

void power_up(State& state) {
  for (int device = 0; device < std::ssize(state.devices); ++device) {
    if (state.device(device).mode == Mode::off) {
      continue;
    }
    if (device < state.layout->bus.size()) {
      start_node(state, device);
    } else {
      switch_on(state, device);
    }
  }
  // No node has heard what is left on the line.
  state.line.clear();
  state.silent_since = state.now;
  state.last_wrap = never;
}

void play(State& state, const ScriptedFault& line) {
  const int station = line.station.value_or(0);
  const Node& node = state.layout->bus.node(station);
  const int duplicate = state.layout->duplicate_at[static_cast<std::size_t>(node.address)];
  if (line.kind == Kind::failure) {
    kill(state, station, line.lasts, events::node_dies);
  } else if (line.kind == Kind::repair || line.kind == fault::join) {
    if (state.device(station).mode == Mode::off) {
      start_node(state, station);
    }
  } else if (line.kind == fault::power_up) {
    power_up(state);
  } else if (line.kind == fault::slow) {
    state.device(station).usage_delay = state.layout->bus.slow_delays[line.part];
    state.note(events::node_slows, station, state.device(station).usage_delay);
    plan_end(state, fault::no_longer_slow, line);
  } else if (line.kind == fault::no_longer_slow) {
    state.device(station).usage_delay = node.usage_delay;
    state.note(events::node_speeds_up, station);
  } else if (line.kind == fault::duplicate_address) {
    state.note(events::duplicate_starts, station);
    switch_on(state, duplicate);
    plan_end(state, fault::duplicate_leaves, line);
  } else if (line.kind == fault::duplicate_leaves) {
    state.note(events::duplicate_leaves, station);
    switch_off(state, duplicate);
  } else {
    state.armed.push_back(line);
  }
}

/// The token that has just been started; null if a sole manager has kept it.
Transmission* fresh_token(State& state) {
  const bool fresh = !state.line.empty() && state.line.back().type == FrameType::token &&
                     state.line.back().start == state.now;
  return fresh ? &state.line.back() : nullptr;
}

}  // namespace

void load_script(State& state) {
  for (const ScriptedFault& line : state.layout->bus.script) {
    if (line.at) {
      plan(state, line);
    } else {
      state.by_pass.push_back(line);
    }
  }
  std::ranges::stable_sort(state.by_pass, {}, &ScriptedFault::token);
}

void play_planned(State& state) {
  const ScriptedFault line = state.planned.back();
  state.planned.pop_back();
  play(state, line);
}

// The token that a bus starts with is number 1.
void play_by_pass(State& state) {
  while (!state.by_pass.empty() && state.by_pass.front().token <= state.passes + 1) {
    const ScriptedFault line = state.by_pass.front();
    state.by_pass.erase(state.by_pass.begin());
    Transmission* token = fresh_token(state);
    if (line.kind == Kind::token_loss && !line.station && token != nullptr && !token->damaged()) {
      damage(state, *token);
    } else {
      play(state, line);
    }
  }
}

void strike_pass(State& state, Kind kind) {
  const Bus& bus = state.layout->bus;
  Transmission* token = fresh_token(state);
  const int next = token != nullptr ? state.station_at(token->to) : Layout::nobody;
  if (kind == Kind::failure) {
    kill(state, state.random.below(bus.size()), bus.downtime, events::node_dies);
  } else if (kind == Kind::holder_death) {
    state.armed.push_back({kind, {}, 0, {}, bus.downtime});
    if (next != Layout::nobody) {
      expect_drop(state, next, no_token_time);
      state.all_back = std::max(state.all_back, state.stop_ends);
    }
  } else if (token != nullptr) {
    damage(state, *token);
    state.repeat_damaged = kind == fault::two_tokens_lost;
    state.stop_ends =
        std::max(state.stop_ends, token->end + bus.poll_cost(state.node_of(token->device)));
    if (kind == fault::two_tokens_lost) {
      expect_drop(state, next, Ticks{0});
      note_out_of_ring(state, next, state.now, Cause::token_loss);
    }
  }
}

void strike_holder(State& state, int device) {
  if (device >= state.layout->bus.size() || state.device(device).mode != Mode::sending) {
    return;
  }
  if (const auto line = take_armed(state.armed, Kind::holder_death, device)) {
    kill(state, device, line->lasts, events::station_dies);
    state.stop_ends += no_token_time;
  }
}

}  // namespace fddisim::mstp
