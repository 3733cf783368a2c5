#include "protocols/timed_token/model/reconfiguration.hpp"

#include <algorithm>
#include <utility>

#include "protocols/timed_token/model/claim.hpp"
#include "protocols/timed_token/model/frames_in_flight.hpp"
#include "protocols/timed_token/model/holding.hpp"
#include "protocols/timed_token/model/jump.hpp"

namespace fddisim::mac {
namespace {

/// A network with no loop left counts a pass this often, so that its clock runs on.
constexpr std::chrono::milliseconds idle_pass{1};

const Plant& plant_of(const State& state) { return state.layout->ring.plant.value(); }

void plan(State& state, Ticks at, Event::Kind kind, std::uint32_t serial) {
  ++state.plant_state.planned;
  state.schedule(at, {kind, 0, serial});
}

void aim_at(State& state, std::shared_ptr<const Route> goal) {
  PlantState& plant_state = state.plant_state;
  plant_state.goal = std::move(goal);
  plant_state.stranded.clear();
  for (int station = 0; station < state.layout->size; ++station) {
    if (!plant_state.goal->serves(station)) {
      plant_state.stranded.push_back(station);
    }
  }
}

void idle_if_no_loop(State& state) {
  if (state.loops() == 0 && !std::exchange(state.plant_state.idling, true)) {
    state.schedule(state.now + idle_pass, {Event::Kind::idle, 0});
  }
}

void start_loop(State& state, const Route::Loop& loop) {
  const Route& route = *state.route;
  const int holder =
      route.after(loop.first, state.start == Start::at_zero ? 0 : state.random.below(loop.size));
  Ticks ttrt = never;
  for (const int station : route.stations_of(loop)) {
    ttrt = std::min(ttrt, state.layout->station(station).t_req);
  }
  Ticks seen = state.now - loop.latency;
  for (int left = loop.size, station = holder; left > 0; --left, station = route.at(station).next) {
    state.timers_of(station) = {ttrt, seen + ttrt, seen, never, never};
    state.at(station) = {.negotiated = ttrt};
    review_queues(state, station);
    set_alarm(state, station);
    seen += route.at(station).hop;
  }
  if (state.tokens++ == 0) {
    state.passed = Token{holder, state.now};
  } else {
    state.schedule(state.now, {Event::Kind::token_arrives, holder});
  }
}

/// Halts the loops that a new configuration changes, and has the new route laid after `pause`.
void switch_config(State& state, PlantConfig config, Ticks pause) {
  PlantState& plant_state = state.plant_state;
  const Route& route = *state.route;
  const Route next = route_of(plant_of(state), config);
  plant_state.config = std::move(config);
  if (next.same_as(route) && plant_state.halted_until < state.now) {
    return;
  }
  for (const Route::Loop& loop : route.loops) {
    if (next.keeps(route, loop) || state.at(loop.first).mode == Mode::detached) {
      continue;
    }
    state.note(events::ring_halts, loop.first);
    for (const int station : route.stations_of(loop)) {
      change_mode(state, station, Mode::detached);
      listen(state, station);
    }
  }
  plant_state.halted_until = std::max(plant_state.halted_until, state.now + pause);
  plan(state, plant_state.halted_until, Event::Kind::route_ready, ++plant_state.halts);
}

/// A claim starts wherever a station has a new link coming in.
void restart_loop(State& state, const Route::Loop& loop, const Route& old) {
  const Route& route = *state.route;
  state.records.note({.kind = loop.wrapped ? events::ring_wraps : events::ring_closes,
                      .time = state.now,
                      .station = loop.first,
                      .span = loop.latency,
                      .number = static_cast<std::size_t>(loop.size)});
  std::vector<int> claimants;
  for (const int station : route.stations_of(loop)) {
    state.at(station).last_frame = state.now;
    review_queues(state, station);
    change_mode(state, station, Mode::repeating);
    const int previous = route.at(station).previous;
    if (old.at(previous).next != station || old.at(previous).hop != route.at(previous).hop) {
      claimants.push_back(station);
    }
  }
  for (const int station : claimants.empty() ? std::vector{loop.first} : claimants) {
    order_claim(state, station);
  }
}

void lay_route(State& state) {
  if (state.lap != nullptr) {
    stop_jumping(state);
    set_earliest_alarm(state);
  }
  const std::shared_ptr<const Route> old = std::exchange(
      state.route,
      std::make_shared<const Route>(route_of(plant_of(state), state.plant_state.config)));
  state.plant_state.halted_until = -clock_range;
  state.unready = 0;
  for (int station = 0; station < state.layout->size; ++station) {
    if (state.route->serves(station)) {
      state.unready += state.at(station).operational ? 0 : 1;
      continue;
    }
    state.timers_of(station).trt_due = never;
    if (old->serves(station)) {
      state.note(events::station_left_out, station);
    }
  }
  for (const Route::Loop& loop : state.route->loops) {
    if (state.at(loop.first).mode == Mode::detached) {
      restart_loop(state, loop, *old);
    }
  }
  idle_if_no_loop(state);
}

}  // namespace

void start_afresh(State& state, const Damage& damage) {
  const MacLayout& layout = *state.layout;
  state.route = layout.whole;
  state.plant_state = {};
  if (const std::optional<Plant>& plant = layout.ring.plant) {
    state.plant_state.damage = damage.empty() ? plant->hardware->undamaged() : damage;
    state.plant_state.config = settled_config(*plant, state.plant_state.damage);
    state.route = std::make_shared<const Route>(route_of(*plant, state.plant_state.config));
  }
  aim_at(state, state.route);
  state.events = {};
  state.lap = nullptr;
  state.demand.clear();
  state.restarting = state.loss_pending = false;
  state.in_flight.clear();
  state.alarm_owner.reset();
  state.passed.reset();
  state.outage_since.reset();
  state.tokens = state.unready = state.uneasy_passes = 0;
  state.timers.assign(layout.ring.stations.size(), {Ticks{0}, never, state.now, never, never});
  state.stations.assign(state.timers.size(), {.mode = Mode::detached, .operational = false});
  for (const Route::Loop& loop : state.route->loops) {
    start_loop(state, loop);
  }
  if (state.loops() > 1) {
    disturb(state);
  }
  idle_if_no_loop(state);
}

void change_part(State& state, Part part, bool down) {
  const Plant& plant = plant_of(state);
  PlantState& plant_state = state.plant_state;
  if (plant_state.damage[part] == down) {
    return;
  }
  drop_stranded(state);
  plant_state.damage[part] = down;
  state.count(down ? Counter::failures : Counter::repairs);
  state.records.note_part(state.now, part, down);
  aim_at(state,
         std::make_shared<const Route>(route_of(plant, settled_config(plant, plant_state.damage))));
  if (down) {
    switch_config(state, interim_config(plant, plant_state.config, plant_state.damage),
                  plant.wrap_time);
  }
  ++plant_state.setups;
  if (plant_state.goal->same_as(route_of(plant, plant_state.config))) {
    plant_state.config = settled_config(plant, plant_state.damage);
  } else {
    plan(state, state.now + plant.link_setup, Event::Kind::link_set_up, plant_state.setups);
  }
}

void plan_change(State& state, Ticks at, Part part, bool down) {
  plan(state, at, down ? Event::Kind::part_fails : Event::Kind::part_returns,
       static_cast<std::uint32_t>(part));
}

void plan_wear(State& state) {
  const Hardware& hardware = *plant_of(state).hardware;
  const auto [after, part] = hardware.draw_candidate(state.random);
  state.schedule(
      state.now + after,
      {Event::Kind::wear, 0, static_cast<std::uint32_t>(part.value_or(hardware.lives.size()))});
}

void reconfigure(State& state, const Event& event) {
  const Plant& plant = plant_of(state);
  PlantState& plant_state = state.plant_state;
  if (event.kind == Event::Kind::idle) {
    state.idled = true;
    plant_state.idling = false;
    return idle_if_no_loop(state);
  }
  if (event.kind == Event::Kind::wear) {
    const Part part = event.serial;
    if (part < plant_state.damage.size() &&
        plant.hardware->changes(part, plant_state.damage[part], state.random)) {
      change_part(state, part, !plant_state.damage[part]);
    }
    return plan_wear(state);
  }
  --plant_state.planned;
  if (event.kind == Event::Kind::part_fails || event.kind == Event::Kind::part_returns) {
    change_part(state, event.serial, event.kind == Event::Kind::part_fails);
  } else if (event.kind == Event::Kind::link_set_up && event.serial == plant_state.setups) {
    switch_config(state, settled_config(plant, plant_state.damage), plant.insertion_time);
  } else if (event.kind == Event::Kind::route_ready && event.serial == plant_state.halts) {
    lay_route(state);
  }
}

void drop_stranded(State& state) {
  for (const int station : state.plant_state.stranded) {
    state.queues.flush(station, state.now, state.records);
  }
}

}  // namespace fddisim::mac
