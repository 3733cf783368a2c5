#include "models/drrn/station.hpp"

#include <algorithm>
#include <utility>

#include "models/drrn/nodes.hpp"

namespace fddisim::drrn {
namespace {

using Happening = RingEvent::Kind;

/// G1.
Ticks timer_expiry(State& state, int station) {
  const Station& own = state.at(station);
  return own.last_sent +
         (own.role == Role::monitor ? state.layout->ring.mfct : state.layout->election_timeout);
}

/// A station has one alarm event, which nearly always finds that it can go back to sleep.
void set_alarm(State& state, int station) {
  const Ticks due = std::max(timer_expiry(state, station), state.now);
  if (Ticks& alarm = state.at(station).alarm; due < alarm) {
    alarm = due;
    state.events.schedule_distant(due, static_cast<std::uint8_t>(Event::Kind::alarm),
                                  {Event::Kind::alarm, static_cast<std::uint32_t>(station)});
  }
}

void send_ballot(State& state, int station, const Packet& ballot) {
  const DrrnRing& ring = state.layout->ring;
  state.at(station).last_sent = state.now;
  if (take_armed(state.armed, ScriptedFault::Kind::claim_error, station)) {
    return state.note(Happening::copy_lost, station);
  }
  Handover handover{station, ballot, {state.now, state.now}};
  const double hazard = ring.faults.hazard(ballot.length / ring.octet, ring.faults.claim_error);
  for (Ticks& departure : handover.departures) {
    departure = hazard > 0 && state.random.exponential() < hazard ? never : departure;
  }
  hand_over(state, handover);
}

void resign(State& state, int station) {
  if (std::exchange(state.at(station).role, Role::none) == Role::monitor) {
    state.note(Happening::monitor_resigns, station);
  }
}

/// E2 to E4, G4 and G5.
void receive_ballot(State& state, int station, const Packet& ballot) {
  Station& own = state.at(station);
  const bool stands = own.role == Role::candidate || own.role == Role::yielded;
  if (ballot.origin == station && stands && ballot.stamp == own.issued) {
    state.count(Counter::elections_won);
    state.note(Happening::election_won, station);
    settle_message(state, station);
    state.passed = token_from(state, station, take_office(state, station));
  }
  if (ballot.origin == station || (stands && ballot.origin > station)) {
    return;
  }
  resign(state, station);
  own.role = stands ? Role::yielded : Role::none;
  own.memory.remember(ballot, state.now);
  state.note(Happening::ballot_forwarded, station, ballot.origin);
  send_ballot(state, station, ballot);
}

/// G4 and G5.
bool accepts_token(const Station& own, int station, const Packet& token) {
  if (own.role == Role::monitor) {
    return token.origin == station ? token.stamp == own.issued : token.origin < station;
  }
  return own.role != Role::candidate;
}

/// The tail of the data has yet to arrive, unless the station has waited for it already.
void free_token(State& state, int station, const Packet& token) {
  const DrrnRing& ring = state.layout->ring;
  const Packet freed{.origin = token.origin, .stamp = token.stamp, .length = ring.token_time};
  const Ticks held = ring.store_and_forward ? Ticks{0} : token.length;
  state.records.note({Happening::token_released, state.now + held, station});
  state.passed = token_from(state, station, freed, held);
}

/// T1 and G9: one frame, from the highest queue that has any.
bool load(State& state, int station, Packet& token) {
  const Layout& layout = *state.layout;
  const auto index = static_cast<std::size_t>(station);
  for (std::size_t queue = layout.first_queue[index]; queue < layout.first_queue[index + 1];
       ++queue) {
    if (state.queues.head_arrival(queue) <= state.now) {
      const Queues::Sent frame = state.queues.send(queue, state.now, state.records);
      token.sender = station;
      token.destination =
          layout.flows[frame.flow].draw_destination(station, layout.ring.size(), state.random);
      token.sequence = ++state.sequences;
      token.length = frame.length;
      state.at(station).message = Message{frame, token.sequence, false};
      state.records.note({Happening::token_captured, state.now, station});
      state.records.note({Happening::frame_sent, state.now, station, frame.length,
                          token.destination, frame.flow, frame.wait});
      return true;
    }
  }
  return false;
}

/// T2, T3, G8 and G10.
void use_token(State& state, int station, Packet token) {
  Station& own = state.at(station);
  if (token.destination == station) {
    std::optional<Message>& message = state.at(token.sender).message;
    if (message && message->sequence == token.sequence) {
      message->delivered = true;
    }
  }
  const bool returned =
      token.sender == station && own.message && own.message->sequence == token.sequence;
  if (own.message) {
    settle_message(state, station);
  }
  if (returned) {
    return free_token(state, station, token);
  }
  if (token.occupied() && own.role == Role::monitor && std::exchange(token.flagged, true)) {
    state.count(Counter::freed_tokens);
    state.note(Happening::token_freed, station, token.sender);
    return free_token(state, station, token);
  }
  if (token.occupied() || !load(state, station, token)) {
    state.records.note({Happening::token_repeated, state.now, station, {}, token.sender});
  }
  if (!token.occupied() || token.sender == station) {
    state.free_after = station;
    state.free_at =
        state.now + (token.occupied() ? token.length + state.layout->idle_lap : Ticks{0});
  }
  state.passed = token_from(state, station, token);
}

bool halted(State& state, int station) {
  return state.at(station).alarmed && state.layout->ring.alarm_halts;
}

}  // namespace

void receive_token(State& state, int station, Packet token) {
  Station& own = state.at(station);
  if (!accepts_token(own, station, token)) {
    state.count(Counter::dropped_tokens);
    return state.note(Happening::token_stripped, station);
  }
  own.memory.remember(token, state.now);
  if (own.role == Role::monitor && token.origin == station) {
    token.stamp = own.issued = ++state.stamps;  // M2
    ++state.quiet_laps;
  } else if (own.role != Role::none) {
    resign(state, station);
  }
  use_token(state, station, token);
}

// D1 to D3, G2, G3 and G7.
void receive(State& state, int station, const Packet& packet) {
  Station& own = state.at(station);
  if (!state.alive(station) || halted(state, station)) {
    return;
  }
  const Memory::Verdict verdict =
      own.memory.judge(packet, state.now, state.layout->ring.copy_window);
  if (verdict == Memory::Verdict::fresh) {
    return packet.ballot ? receive_ballot(state, station, packet)
                         : receive_token(state, station, packet);
  }
  if (verdict == Memory::Verdict::crossed && !std::exchange(own.alarmed, true)) {
    state.count(Counter::alarms);
    state.note(Happening::alarm_raised, station);
  } else if (verdict == Memory::Verdict::stale && !packet.ballot && own.role == Role::none) {
    start_election(state, station);
  }
}

// M3, M5 and E6.
void check_timer(State& state, int station) {
  Station& own = state.at(station);
  if (own.alarm != state.now) {
    return;  // an earlier one took its place
  }
  own.alarm = never;
  if (halted(state, station) && timer_expiry(state, station) > state.now) {
    return set_alarm(state, station);  // it looks for shortcuts only when its timer runs out
  }
  if (own.alarmed &&
      std::ranges::all_of(state.stations, [](const Station& any) { return any.shortcuts == 0; })) {
    own.alarmed = false;
    state.note(Happening::alarm_cleared, station);
  }
  if (!state.alive(station) || halted(state, station)) {
    own.last_sent = state.now;
  } else if (timer_expiry(state, station) <= state.now && own.role == Role::monitor) {
    state.count(Counter::replaced_tokens);
    state.note(Happening::token_replaced, station);
    settle_message(state, station);
    state.passed = token_from(state, station, take_office(state, station));
  } else if (timer_expiry(state, station) <= state.now) {
    start_election(state, station);
  }
  set_alarm(state, station);
}

void reset_station(State& state, int station) {
  Station& own = state.at(station);
  own.role = Role::none;
  own.alarmed = false;
  own.memory.clear();
  own.last_sent = state.now;
  set_alarm(state, station);
}

void start_election(State& state, int station) {
  Station& own = state.at(station);
  if (!state.alive(station) || halted(state, station)) {
    return;
  }
  resign(state, station);
  own.role = Role::candidate;
  own.issued = ++state.stamps;
  state.count(Counter::ballots);
  state.note(Happening::ballot_sent, station);
  send_ballot(state, station,
              {.ballot = true,
               .origin = station,
               .stamp = own.issued,
               .length = state.layout->ring.token_time});
}

Packet take_office(State& state, int station) {
  Station& own = state.at(station);
  own.role = Role::monitor;
  own.issued = ++state.stamps;
  own.last_sent = state.now;
  set_alarm(state, station);
  return {.origin = station, .stamp = own.issued, .length = state.layout->ring.token_time};
}

Handover token_from(State& state, int station, Packet token, Ticks held) {
  const Ticks departure = state.at(station).last_sent = state.now + held;
  state.last_pass = state.now;
  token.last_station = station;
  return {station, token, {departure, departure}};
}

void settle_message(State& state, int station) {
  const std::optional<Message> message = std::exchange(state.at(station).message, std::nullopt);
  if (message && !message->delivered) {
    const auto [flow, wait, length] = message->frame;
    state.queues.destroy(message->frame, 1, state.records);
    state.records.note(
        {Happening::frame_lost, state.now, station, length, station, flow, wait, true});
  }
}

}  // namespace fddisim::drrn
