#include "protocols/drrn/model/faults.hpp"

#include "protocols/drrn/model/nodes.hpp"
#include "protocols/drrn/model/station.hpp"

namespace fddisim::drrn {
namespace {

using Fault = ScriptedFault::Kind;

void plan(State& state, Ticks at, Event::Kind kind, std::size_t place) {
  ++state.planned;
  state.schedule(at, {kind, static_cast<std::uint32_t>(place)});
}

void plan_idle_pass(State& state) {
  state.schedule(state.now + state.layout->idle_period(), {Event::Kind::idle});
}

/// Recomputes which stations are dead, and whether the ring is closed.
void update_liveness(State& state) {
  const DrrnRing& ring = state.layout->ring;
  for (int station = 0; station < ring.size(); ++station) {
    const bool dead = state.at(station).crashed || state.damage[ring.hardware->part_of(station)];
    if (dead == state.alive(station)) {
      state.dead[static_cast<std::size_t>(station)] = dead;
      reset_station(state, station);
    }
  }
  state.closed = ring.closed(state.damage, state.dead);
  state.timetable.reset();
  state.stranded.clear();
  for (int station = 0; station < ring.size(); ++station) {
    if (!state.closed || !state.alive(station)) {
      state.stranded.push_back(station);
    }
  }
}

void change_part(State& state, Part part, bool down) {
  if (state.damage[part] == down) {
    return;
  }
  drop_stranded(state);
  state.damage[part] = down;
  state.quiet_laps = 0;
  state.count(down ? Counter::failures : Counter::repairs);
  state.records.note_part(state.now, part, down);
  if (part < state.filters.size()) {
    state.filters[part].clear();
  }
  update_liveness(state);
}

void set_crashed(State& state, int station, bool crashed) {
  drop_stranded(state);
  state.at(station).crashed = crashed;
  state.note(crashed ? events::station_dies : events::station_returns, station);
  update_liveness(state);
}

/// A random station takes itself for the monitor.
void duplicate_token(State& state) {
  const int issuer = state.random.below(state.layout->ring.size());
  if (state.alive(issuer)) {
    state.count(Counter::duplicate_tokens);
    state.note(events::token_duplicated, issuer);
    hand_over(state, token_from(state, issuer, become_monitor(state, issuer)));
  }
}

void lose_copy(State& state, std::size_t side, double chance) {
  if (state.random.uniform() < chance) {
    state.passed->departures.at(side) = never;
    state.count(Counter::lost_copies);
    state.note(events::copy_lost, state.passed->station);
  }
}

void lose_passed_token(State& state) {
  state.passed.reset();
  state.free_at = state.now + state.layout->ring.mfct;
}

/// `exposure` is the chance that an error does strike a copy.
void strike(State& state, Fault fault, Ticks lasts, double exposure) {
  const int station = state.passed->station;
  if (fault == errors_in_both_copies) {
    lose_copy(state, 0, exposure);
    return lose_copy(state, 1, exposure);
  }
  if (fault == late_copy) {
    state.passed->departures[1] += state.passed->departures[1] == never ? Ticks{0} : lasts;
    return state.note(events::copy_delayed, station, RingEvent::nobody, lasts);
  }
  switch (fault) {
    case Fault::duplicate_token:
      return duplicate_token(state);
    case Fault::frame_error:
      return lose_copy(state, static_cast<std::size_t>(state.random.below(2)), exposure);
    case Fault::holder_death:
      lose_passed_token(state);
      state.count(Counter::holder_deaths);
      plan(state, state.now + lasts, Event::Kind::station_returns,
           static_cast<std::size_t>(station));
      return set_crashed(state, station, true);
    default:
      lose_passed_token(state);
      state.count(Counter::token_losses);
      state.note(events::token_lost, station, (station + 1) % state.layout->ring.size());
  }
}

void play_line(State& state, const ScriptedFault& fault) {
  const int station = fault.station.value_or(0);
  if (fault.kind == Fault::failure || fault.kind == Fault::repair) {
    change_part(state, fault.part, fault.kind == Fault::failure);
    if (fault.lasts > Ticks{0}) {
      plan_change(state, state.now + fault.lasts, fault.part, false);
    }
  } else if (fault.kind == shortcut) {
    ++state.at(station).shortcuts;
    state.note(events::shortcut_made, station);
    plan(state, state.now + fault.lasts, Event::Kind::shortcut_mended,
         static_cast<std::size_t>(station));
  } else if (fault.kind == Fault::claim) {
    start_election(state, station);
  } else {
    state.armed.push_back(fault);
  }
}

}  // namespace

void start_afresh(State& state, const Damage& damage) {
  const DrrnRing& ring = state.layout->ring;
  const auto size = static_cast<std::size_t>(ring.size());
  state.damage = damage.empty() ? ring.hardware->undamaged() : damage;
  state.events = {};
  state.passed.reset();
  state.planned = 0;
  state.stations.assign(size, {});
  state.filters.assign(2 * ring.topology().modules(), {});
  state.dead.assign(size, true);
  update_liveness(state);
  for (int station = 0; station < ring.size() && !state.passed; ++station) {
    if (state.alive(station)) {
      state.passed = token_from(state, station, become_monitor(state, station));
    }
  }
  plan_idle_pass(state);
}

// The chances of the faults are those of the longest token, so errors spare a shorter one in part.
void strike_token(State& state, Probability rarity) {
  const DrrnRing& ring = state.layout->ring;
  if (state.passed) {
    const double most = ring.copy_loss(ring.longest_frame());
    strike(state, state.layout->token_faults.pick(rarity), ring.faults.downtime,
           most > 0 ? ring.copy_loss(state.passed->packet.length) / most : 0);
  }
}

void load_script(State& state) {
  const std::vector<ScriptedFault>& script = state.layout->ring.faults.script;
  for (std::uint32_t line = 0; line < script.size(); ++line) {
    if (script[line].at) {
      state.schedule(*script[line].at, {Event::Kind::script, line});
    }
  }
}

void play_pass(State& state, std::int64_t pass) {
  for (const ScriptedFault& fault : state.layout->ring.faults.script) {
    if (fault.token == pass) {
      play_line(state, fault);
    }
  }
  for (const Fault kind : {Fault::duplicate_token, late_copy, Fault::frame_error,
                           Fault::holder_death, Fault::token_loss}) {
    if (!state.passed) {
      break;
    }
    if (const auto fault = take_armed(state.armed, kind, state.passed->station)) {
      strike(state, kind, fault->lasts, 1);
    }
  }
}

void plan_change(State& state, Ticks at, Part part, bool down) {
  plan(state, at, down ? Event::Kind::part_fails : Event::Kind::part_returns, part);
}

void plan_wear(State& state) {
  const auto [after, part] = state.layout->ring.hardware->draw_candidate(state.random);
  state.schedule(
      state.now + after,
      {Event::Kind::wear, static_cast<std::uint32_t>(part.value_or(state.damage.size()))});
}

void answer_fault(State& state, const Event& event) {
  const DrrnRing& ring = state.layout->ring;
  const auto station = static_cast<int>(event.place);
  switch (event.kind) {
    case Event::Kind::script:
      return play_line(state, ring.faults.script[event.place]);
    case Event::Kind::wear:
      if (event.place < state.damage.size() &&
          ring.hardware->changes(event.place, state.damage[event.place], state.random)) {
        change_part(state, event.place, !state.damage[event.place]);
      }
      return plan_wear(state);
    case Event::Kind::idle:
      state.idled = state.now - state.last_pass >= state.layout->idle_period();
      return plan_idle_pass(state);
    case Event::Kind::station_returns:
      --state.planned;
      return set_crashed(state, station, false);
    case Event::Kind::shortcut_mended:
      --state.planned;
      --state.at(station).shortcuts;
      return state.note(events::shortcut_mended, station);
    default:
      --state.planned;
      change_part(state, event.place, event.kind == Event::Kind::part_fails);
  }
}

void drop_stranded(State& state) {
  for (const int station : state.stranded) {
    settle_message(state, station);
    state.queues.flush(station, state.now, state.records);
  }
}

}  // namespace fddisim::drrn
