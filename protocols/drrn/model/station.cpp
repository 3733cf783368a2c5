#include "protocols/drrn/model/station.hpp"

#include <algorithm>
#include <utility>

#include "protocols/drrn/model/nodes.hpp"

namespace fddisim::drrn {
namespace {

/// When a station's wait timer runs out (G1).
Ticks timer_expiry(State& state, int station) {
  const Station& own = state.at(station);
  return own.last_sent + (own.role == ElectionRole::monitor ? state.layout->ring.mfct
                                                            : state.layout->election_timeout);
}

/// Schedules a station's one timer event, which nearly always finds that the timer has restarted.
void set_timer(State& state, int station) {
  const Ticks due = std::max(timer_expiry(state, station), state.now);
  if (Ticks& timer = state.at(station).timer; due < timer) {
    timer = due;
    state.events.schedule_distant(due, static_cast<std::uint8_t>(Event::Kind::timer),
                                  {Event::Kind::timer, static_cast<std::uint32_t>(station)});
  }
}

void send_ballot(State& state, int station, const Packet& ballot) {
  const DrrnRing& ring = state.layout->ring;
  state.at(station).last_sent = state.now;
  if (take_armed(state.armed, ScriptedFault::Kind::claim_error, station)) {
    return state.note(events::copy_lost, station);
  }
  Handover handover{station, ballot, {state.now, state.now}};
  const double hazard = ring.faults.hazard(ballot.length / ring.octet, ring.faults.claim_error);
  for (Ticks& departure : handover.departures) {
    departure = hazard > 0 && state.random.exponential() < hazard ? never : departure;
  }
  hand_over(state, handover);
}

void resign(State& state, int station) {
  if (std::exchange(state.at(station).role, ElectionRole::none) == ElectionRole::monitor) {
    state.note(events::monitor_resigns, station);
  }
}

/// Wins the election, or forwards or drops the ballot (E2 to E4, G4 and G5).
void receive_ballot(State& state, int station, const Packet& ballot) {
  Station& own = state.at(station);
  const bool stands = own.role == ElectionRole::candidate || own.role == ElectionRole::yielded;
  if (ballot.origin == station && stands && ballot.stamp == own.issued) {
    state.count(Counter::elections_won);
    state.note(events::election_won, station);
    settle_message(state, station);
    state.passed = token_from(state, station, become_monitor(state, station));
  }
  if (ballot.origin == station || (stands && ballot.origin > station)) {
    return;
  }
  resign(state, station);
  own.role = stands ? ElectionRole::yielded : ElectionRole::none;
  own.memory.remember(ballot, state.now);
  state.note(events::ballot_forwarded, station, ballot.origin);
  send_ballot(state, station, ballot);
}

/// Whether a station accepts a token in its present role (G4 and G5).
bool accepts_token(const Station& own, int station, const Packet& token) {
  if (own.role == ElectionRole::monitor) {
    return token.origin == station ? token.stamp == own.issued : token.origin < station;
  }
  return own.role != ElectionRole::candidate;
}

/// Passes the token on free, once the tail of its data has arrived. A store-and-forward station has
/// waited for that already.
void free_token(State& state, int station, const Packet& token) {
  const DrrnRing& ring = state.layout->ring;
  const Packet freed{.origin = token.origin, .stamp = token.stamp, .length = ring.token_time};
  const Ticks held = ring.store_and_forward ? Ticks{0} : token.length;
  state.records.note({events::token_released, state.now + held, station});
  state.passed = token_from(state, station, freed, held);
}

/// The way of a loaded token's first copy. If it cannot get there, the frame is lost anyway.
Queues::Way way_to(State& state, int sender, int destination) {
  if (!state.closed || !state.alive(sender) || !state.alive(destination)) {
    return {Ticks{0}, 1};
  }
  const DrrnRing& ring = state.layout->ring;
  const Timetable& timetable = state.current_timetable();
  const Lap& lap = timetable.lap();
  const int from = timetable.place_of(sender);
  const int links = 1 + lap.links(lap.next(from), timetable.place_of(destination));
  return ring.store_and_forward
             ? Queues::Way{lap.delay(from, links) - links * ring.token_time, links}
             : Queues::Way{lap.delay(from, links), 1};
}

/// Loads one frame from the highest queue that has any, and tells whether there was one (T1, G9).
bool load(State& state, int station, Packet& token) {
  const Layout& layout = *state.layout;
  const auto index = static_cast<std::size_t>(station);
  for (std::size_t queue = layout.first_queue[index]; queue < layout.first_queue[index + 1];
       ++queue) {
    if (state.queues.head_arrival(queue) <= state.now) {
      const Flow& flow = state.queues.head_flow(queue);
      token.sender = station;
      token.destination = flow.draw_destination(station, layout.ring.size(), state.random);
      const Queues::Sent frame = state.queues.send(
          queue, state.now, state.records,
          flow.rule.on_delivery ? way_to(state, station, token.destination) : Queues::Way());
      token.sequence = ++state.sequences;
      token.length = frame.length;
      state.at(station).message = SentData{frame, token.sequence, false};
      state.records.note({events::token_captured, state.now, station});
      state.records.note(frame.event(state.now, station, token.destination));
      return true;
    }
  }
  return false;
}

/// Delivers, frees or loads an accepted token, and passes it on (T2, T3, G8 and G10).
void use_token(State& state, int station, Packet token) {
  Station& own = state.at(station);
  if (token.destination == station) {
    std::optional<SentData>& message = state.at(token.sender).message;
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
  if (token.occupied() && own.role == ElectionRole::monitor && std::exchange(token.flagged, true)) {
    state.count(Counter::freed_tokens);
    state.note(events::token_freed, station, token.sender);
    return free_token(state, station, token);
  }
  if (token.occupied() || !load(state, station, token)) {
    state.records.note({events::token_repeated, state.now, station, {}, token.sender});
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
    return state.note(events::token_stripped, station);
  }
  own.memory.remember(token, state.now);
  if (own.role == ElectionRole::monitor && token.origin == station) {
    token.stamp = own.issued = ++state.stamps;  // M2
    ++state.quiet_laps;
  } else if (own.role != ElectionRole::none) {
    resign(state, station);
  }
  use_token(state, station, token);
}

// Duplicate detection: D1 to D3, G2, G3 and G7.
void receive(State& state, int station, const Packet& packet) {
  Station& own = state.at(station);
  if (!state.alive(station) || halted(state, station)) {
    return;
  }
  const StampTable::Verdict verdict =
      own.memory.classify(packet, state.now, state.layout->ring.copy_window);
  if (verdict == StampTable::Verdict::fresh) {
    return packet.ballot ? receive_ballot(state, station, packet)
                         : receive_token(state, station, packet);
  }
  if (verdict == StampTable::Verdict::crossed && !std::exchange(own.alarmed, true)) {
    state.count(Counter::alarms);
    state.note(events::alarm_raised, station);
  } else if (verdict == StampTable::Verdict::stale && !packet.ballot &&
             own.role == ElectionRole::none) {
    start_election(state, station);
  }
}

// Time-outs: M3, M5 and E6.
void check_timer(State& state, int station) {
  Station& own = state.at(station);
  if (own.timer != state.now) {
    return;  // an earlier one took its place
  }
  own.timer = never;
  if (halted(state, station) && timer_expiry(state, station) > state.now) {
    return set_timer(state, station);  // it looks for shortcuts only when its timer runs out
  }
  if (own.alarmed &&
      std::ranges::all_of(state.stations, [](const Station& any) { return any.shortcuts == 0; })) {
    own.alarmed = false;
    state.note(events::alarm_cleared, station);
  }
  if (!state.alive(station) || halted(state, station)) {
    own.last_sent = state.now;
  } else if (timer_expiry(state, station) <= state.now && own.role == ElectionRole::monitor) {
    state.count(Counter::replaced_tokens);
    state.note(events::token_replaced, station);
    settle_message(state, station);
    state.passed = token_from(state, station, become_monitor(state, station));
  } else if (timer_expiry(state, station) <= state.now) {
    start_election(state, station);
  }
  set_timer(state, station);
}

void reset_station(State& state, int station) {
  Station& own = state.at(station);
  own.role = ElectionRole::none;
  own.alarmed = false;
  own.memory.clear();
  own.last_sent = state.now;
  set_timer(state, station);
}

void start_election(State& state, int station) {
  Station& own = state.at(station);
  if (!state.alive(station) || halted(state, station)) {
    return;
  }
  resign(state, station);
  own.role = ElectionRole::candidate;
  own.issued = ++state.stamps;
  state.count(Counter::ballots);
  state.note(events::ballot_sent, station);
  send_ballot(state, station,
              {.ballot = true,
               .origin = station,
               .stamp = own.issued,
               .length = state.layout->ring.token_time});
}

Packet become_monitor(State& state, int station) {
  Station& own = state.at(station);
  own.role = ElectionRole::monitor;
  own.issued = ++state.stamps;
  own.last_sent = state.now;
  set_timer(state, station);
  return {.origin = station, .stamp = own.issued, .length = state.layout->ring.token_time};
}

Handover token_from(State& state, int station, Packet token, Ticks held) {
  const Ticks departure = state.at(station).last_sent = state.now + held;
  state.last_pass = state.now;
  token.last_station = station;
  return {station, token, {departure, departure}};
}

void settle_message(State& state, int station) {
  const std::optional<SentData> message = std::exchange(state.at(station).message, std::nullopt);
  if (message && !message->delivered) {
    const Queues::Sent& frame = message->frame;
    state.queues.destroy(frame, 1, state.records);
    state.records.note({events::frame_lost, state.now, station, frame.length, station, frame.flow,
                        frame.wait, true});
  }
}

}  // namespace fddisim::drrn
