#pragma once

#include "protocols/drrn/model/state.hpp"

// What a station does with tokens and ballots, and when its wait timer runs out.

namespace fddisim::drrn {

/// Answers the event that a copy of a frame has reached a station.
void receive(State& state, int station, const Packet& packet);

/// Handles a token that the station has not seen before.
void receive_token(State& state, int station, Packet token);

/// Answers a timer event.
void check_timer(State& state, int station);

/// Gives a station no role, an empty memory and a fresh timer (G6).
void reset_station(State& state, int station);

void start_election(State& state, int station);

/// Makes a station the monitor, and returns a new free token of its own.
Packet become_monitor(State& state, int station);

/// Has a station send a token, after holding it for `held`.
Handover token_from(State& state, int station, Packet token, Ticks held = {});

/// Closes the account of a station's last message, which is lost unless it has been delivered.
void settle_message(State& state, int station);

}  // namespace fddisim::drrn
