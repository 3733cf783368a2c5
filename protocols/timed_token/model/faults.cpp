#include "protocols/timed_token/model/faults.hpp"

#include <algorithm>

#include "protocols/timed_token/model/claim.hpp"
#include "protocols/timed_token/model/frames_in_flight.hpp"
#include "protocols/timed_token/model/lost_token.hpp"
#include "protocols/timed_token/model/reconfiguration.hpp"
#include "protocols/timed_token/model/token.hpp"

namespace fddisim::mac {
namespace {

using Fault = ScriptedFault::Kind;

void duplicate_token(State& state) {
  const Route& route = *state.route;
  const int holder = state.passed->station;
  const int issuer = route.after(holder, state.random.below(route.loop_of(holder).size));
  disturb(state);
  ++state.tokens;
  state.count(Counter::duplicate_tokens);
  state.note(events::token_duplicated, issuer);
  state.schedule(state.now + route.at(issuer).hop,
                 {Event::Kind::token_arrives, route.at(issuer).next});
  state.schedule(state.now + state.layout->ring.t_max,
                 {Event::Kind::duplicate_noticed, issuer, ++state.duplicates});
}

void kill(State& state, int station, Ticks downtime) {
  state.count(Counter::holder_deaths);
  state.note(events::station_dies, station);
  change_mode(state, station, Mode::dead);
  listen(state, station);
  state.schedule(state.now + downtime, {Event::Kind::station_returns, station});
}

void strike(State& state, Fault fault, Ticks downtime) {
  if (!state.passed) {
    return;
  }
  if (fault == Fault::duplicate_token) {
    return duplicate_token(state);
  }
  const int receiver = state.passed->station;
  const int sender = state.route->at(receiver).previous;
  if (fault == Fault::holder_death) {
    state.passed.reset();
    forget_token(state);
    return kill(state, sender, downtime);
  }
  lose_passed_token(state);
  state.count(Counter::token_losses);
  state.note(events::token_lost, sender, {}, receiver);
}

void break_link(State& state, int sender, Ticks lasts) {
  const int receiver = state.route->at(sender).next;
  disturb(state);
  Ticks& until = state.at(receiver).deaf_until;
  until = std::max(until, state.now + lasts);
  state.broken_until = std::max(state.broken_until, until);
  state.count(Counter::link_breaks);
  state.note(events::link_breaks, sender, {}, receiver);
  listen(state, receiver);
  state.schedule(state.now + lasts, {Event::Kind::link_mended, receiver});
}

}  // namespace

void strike_token(State& state, Probability rarity) {
  strike(state, state.layout->token_faults.pick(rarity), state.layout->ring.faults.downtime);
}

void load_script(State& state) {
  const std::vector<ScriptedFault>& script = state.layout->ring.faults.script;
  for (std::uint32_t line = 0; line < script.size(); ++line) {
    if (script[line].at) {
      state.schedule(*script[line].at, {Event::Kind::script, 0, line});
    }
  }
}

void play_line(State& state, std::uint32_t line) {
  const ScriptedFault& fault = state.layout->ring.faults.script[line];
  const int station = fault.station.value_or(0);
  if (fault.kind == Fault::link_break) {
    break_link(state, station, fault.lasts);
  } else if (fault.kind == Fault::failure || fault.kind == Fault::repair) {
    change_part(state, fault.part, fault.kind == Fault::failure);
    if (fault.lasts > Ticks{0}) {
      plan_change(state, state.now + fault.lasts, fault.part, false);
    }
  } else if (fault.kind != Fault::claim) {
    state.armed.push_back(fault);
  } else {
    order_claim(state, station);
  }
}

void play_pass(State& state, std::int64_t pass) {
  const std::vector<ScriptedFault>& script = state.layout->ring.faults.script;
  for (std::uint32_t line = 0; line < script.size(); ++line) {
    if (script[line].token == pass) {
      play_line(state, line);
    }
  }
  for (const Fault kind : {Fault::duplicate_token, Fault::holder_death, Fault::token_loss}) {
    if (!state.passed) {
      break;
    }
    if (const auto fault =
            take_armed(state.armed, kind, state.route->at(state.passed->station).previous)) {
      strike(state, kind, fault->lasts);
    }
  }
}

// The MAC removes a second token only when it meets a holder. That never happens in an idle ring,
// nor where two saturated senders keep in step, so ring management is taken to step in.
void notice_duplicate(State& state, int station, std::uint32_t duplicate) {
  if (duplicate == state.duplicates && state.tokens > state.loops()) {
    order_claim(state, station);
  }
}

void mend_link(State& state, int station) {
  if (state.at(station).deaf_until == state.now) {
    state.note(events::link_mended, state.route->at(station).previous, {}, station);
    listen(state, station);
  }
}

// A station comes back with empty queues, and joins the ring by a claim.
void revive(State& state, int station) {
  if (state.at(station).mode != Mode::dead) {
    return;  // a reconfiguration has restarted it
  }
  state.note(events::station_returns, station);
  state.queues.flush(station, state.now, state.records);
  review_queues(state, station);
  start_claim(state, station);
  listen(state, station);
}

}  // namespace fddisim::mac
