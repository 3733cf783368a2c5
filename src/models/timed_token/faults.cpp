#include "models/timed_token/faults.hpp"

#include <algorithm>

#include "models/timed_token/claim.hpp"
#include "models/timed_token/script.hpp"
#include "models/timed_token/token.hpp"
#include "models/timed_token/wake.hpp"

namespace fddisim::mac {
namespace {

using Fault = ScriptedFault::Kind;

void duplicate_token(State& state) {
  const int issuer = state.random.below(state.layout->size);
  disturb(state);
  ++state.tokens;
  state.count(Counter::duplicate_tokens);
  state.note(RingEvent::Kind::token_duplicated, issuer);
  state.schedule(state.now + state.layout->station(issuer).hop,
                 {Event::Kind::token_arrives, state.layout->next(issuer)});
  state.schedule(state.now + state.layout->ring.t_max,
                 {Event::Kind::duplicate_noticed, issuer, ++state.duplicates});
}

void kill(State& state, int station, Ticks downtime) {
  state.count(Counter::holder_deaths);
  state.note(RingEvent::Kind::station_dies, station);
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
  const int sender = state.layout->previous(receiver);
  state.passed.reset();
  forget_token(state);
  if (fault == Fault::holder_death) {
    return kill(state, sender, downtime);
  }
  state.count(Counter::token_losses);
  state.note(RingEvent::Kind::token_lost, sender, {}, receiver);
}

void break_link(State& state, int sender, Ticks lasts) {
  const int receiver = state.layout->next(sender);
  disturb(state);
  Ticks& until = state.at(receiver).deaf_until;
  until = std::max(until, state.now + lasts);
  state.broken_until = std::max(state.broken_until, until);
  state.count(Counter::link_breaks);
  state.note(RingEvent::Kind::link_breaks, sender, {}, receiver);
  listen(state, receiver);
  state.schedule(state.now + lasts, {Event::Kind::link_mended, receiver});
}

void order_claim(State& state, int station) {
  if (state.at(station).mode != Mode::dead) {
    start_claim(state, station);
    listen(state, station);
  }
}

}  // namespace

void strike_token(State& state, Probability rarity) {
  const auto& faults = state.layout->token_faults;
  std::size_t fault = 0;
  for (double left = rarity.value(); fault + 1 < faults.size() && left > faults[fault].first;) {
    left -= faults[fault++].first;
  }
  strike(state, faults[fault].second, state.layout->ring.faults.downtime);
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
    if (const auto fault = take_armed(state, kind, state.layout->previous(state.passed->station))) {
      strike(state, kind, fault->lasts);
    }
  }
}

// The MAC removes a second token only when it meets a holder. That never happens in an idle ring,
// nor where two saturated senders keep in step, so ring management is taken to step in.
void notice_duplicate(State& state, int station, std::uint32_t duplicate) {
  if (duplicate == state.duplicates && state.tokens > 1) {
    order_claim(state, station);
  }
}

void mend_link(State& state, int station) {
  if (state.at(station).deaf_until == state.now) {
    state.note(RingEvent::Kind::link_mended, state.layout->previous(station), {}, station);
    listen(state, station);
  }
}

// A station comes back with empty queues, and joins the ring by a claim.
void revive(State& state, int station) {
  const std::vector<std::size_t>& first_queue = state.layout->first_queue;
  const auto index = static_cast<std::size_t>(station);
  state.note(RingEvent::Kind::station_returns, station);
  for (std::size_t queue = first_queue[index]; queue < first_queue[index + 1]; ++queue) {
    state.queues.flush(queue, state.now, state.records);
  }
  review_queues(state, station);
  start_claim(state, station);
  listen(state, station);
}

}  // namespace fddisim::mac
