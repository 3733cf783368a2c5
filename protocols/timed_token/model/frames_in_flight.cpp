#include "protocols/timed_token/model/frames_in_flight.hpp"

#include <algorithm>
#include <cmath>

#include "protocols/timed_token/model/jump.hpp"
#include "protocols/timed_token/model/timers.hpp"

namespace fddisim::mac {
namespace {

void note_frame(const State& state, const EventKind& kind, const Flight& flight, int station,
                bool fatal) {
  state.records.note({kind, state.now, station, flight.frame.length, flight.sender,
                      flight.frame.flow, flight.frame.wait, fatal});
}

/// Draws the link, if any, on which a frame is corrupted. A run that estimates tallies the chance
/// of that and not the draw, so that the lowest error rates are measured as well as any.
void expose(State& state, Flight& flight) {
  const MacLayout& layout = *state.layout;
  const double hazard = layout.ring.frame_hazard(flight.frame.length);
  if (take_armed(state.armed, ScriptedFault::Kind::frame_error, flight.sender)) {
    flight.valid_for = 0;
  } else if (hazard > 0) {
    flight.valid_for =
        static_cast<int>(std::min<double>(state.random.exponential() / hazard, flight.lap));
  }
  const auto corrupted_within = [&](int links) {
    if (state.start == Start::at_zero) {
      return flight.valid_for < links ? 1.0 : 0.0;
    }
    return -std::expm1(-hazard * links);
  };
  flight.written_off = corrupted_within(flight.distance);
  state.queues.destroy(flight.frame, flight.written_off, state.records);
  const double anywhere = corrupted_within(flight.lap);
  state.count(Counter::frames_in_error, anywhere);
  state.count(Counter::corrupted_frames, anywhere);
  if (flight.valid_for < flight.lap) {
    note_frame(state, events::frame_corrupted, flight,
               state.route->after(flight.sender, flight.valid_for),
               flight.valid_for < flight.distance);
  }
}

void move_on(const Route& route, Flight& flight) {
  flight.end += route.at(flight.station).hop;
  flight.station = route.at(flight.station).next;
  ++flight.hops;
}

void receive(State& state, const Flight& flight) {
  if (flight.hops > 0 && flight.hops <= flight.valid_for) {
    Ticks& last = state.at(flight.station).last_frame;
    last = std::max(last, flight.end);
  }
}

void follow(State& state, const Flight& flight) {
  if (state.vacant_flights.empty()) {
    state.vacant_flights.push_back(static_cast<std::uint32_t>(state.flights.size()));
    state.flights.emplace_back();
  }
  const std::uint32_t place = state.vacant_flights.back();
  state.vacant_flights.pop_back();
  state.flights[place] = flight;
  state.schedule(flight.end, {Event::Kind::frame_passes, flight.station, place});
}

/// Works out where a remembered frame has been until now, and follows it from there.
void catch_up(State& state, Flight flight) {
  for (; flight.end <= state.now; move_on(*state.route, flight)) {
    receive(state, flight);
    if (flight.hops == flight.lap) {
      return;
    }
  }
  follow(state, flight);
}

/// Takes a frame off the ring early. `reached` is the number of stations that have received it.
void strip(State& state, const Flight& flight, int reached) {
  const bool fatal = reached < flight.distance;
  state.count(Counter::frames_received, reached - flight.lap);
  state.count(Counter::stripped_frames);
  if (fatal) {
    state.queues.destroy(flight.frame, 1 - flight.written_off, state.records);
  }
  note_frame(state, events::frame_stripped, flight, flight.station,
             fatal && flight.valid_for >= flight.distance);
}

/// Whether a frame whose end has reached a station goes on from there.
bool survives(State& state, const Flight& flight) {
  const Station& station = state.at(flight.station);
  const Ticks start = flight.end - flight.frame.length;
  if (flight.hops == 0) {
    if (station.interrupted < start) {
      return true;
    }
    state.count(Counter::frames_cut_short);
    strip(state, flight, 0);
    return false;
  }
  if (station.silent() || station.deaf_until > start) {
    strip(state, flight, flight.hops - 1);
    return false;
  }
  receive(state, flight);
  if (flight.hops == flight.lap) {
    return false;
  }
  if (station.mode != Mode::repeating || station.sent_until > start) {
    strip(state, flight, flight.hops);
    return false;
  }
  return true;
}

}  // namespace

void forget_old_frames(State& state) {
  const auto gone = [&](const Flight& flight) {
    return flight.end + state.route->loop_of(flight.sender).latency <= state.now;
  };
  std::size_t old = 0;
  for (; old + 1 < state.in_flight.size() && gone(state.in_flight[old + 1]); ++old) {
    if (state.in_flight[old + 1].valid_for < state.in_flight[old + 1].lap) {
      catch_up(state, state.in_flight[old]);
    }
  }
  state.in_flight.erase(state.in_flight.begin(),
                        state.in_flight.begin() + static_cast<std::ptrdiff_t>(old));
}

void launch_exposed_frame(State& state, Flight flight, int destination) {
  const MacLayout& layout = *state.layout;
  const Queues::Sent& frame = flight.frame;
  state.records.note(frame.event(state.now, flight.sender, destination));
  if (flight.distance == 0) {
    state.queues.destroy(frame, 1, state.records);
    state.records.note({events::frame_undeliverable, state.now, flight.sender, frame.length,
                        destination, frame.flow, frame.wait, true});
  }
  if (layout.corrupts_frames || !state.armed.empty()) {
    expose(state, flight);
  }

  state.silence += frame.length + layout.ring.token_time;
  if (tvx_may_expire(state, state.route->loop_of(flight.sender), state.silence)) {
    disturb(state);
  }
  state.silence =
      flight.valid_for < flight.lap ? std::min(state.silence, layout.ring.tvx) : Ticks{0};
  if (state.calm()) {
    remember(state, flight);
  } else {
    follow(state, flight);
  }
}

void pass_frame(State& state, std::uint32_t flight) {
  Flight& own = state.flights[flight];
  if (survives(state, own)) {
    move_on(*state.route, own);
    state.schedule(own.end, {Event::Kind::frame_passes, own.station, flight});
  } else {
    state.vacant_flights.push_back(flight);
  }
}

void disturb(State& state) {
  const bool watched = !state.calm() && !state.restarting;
  state.uneasy_passes = state.layout->size + 1;
  if (watched) {
    return;
  }
  stop_jumping(state);
  state.restarting = state.loss_pending = false;
  forget_old_frames(state);
  for (const Flight& flight : state.in_flight) {
    catch_up(state, flight);
  }
  state.in_flight.clear();
  state.alarm_owner.reset();
  for (int station = 0; station < state.layout->size; ++station) {
    set_alarm(state, station);
  }
}

}  // namespace fddisim::mac
