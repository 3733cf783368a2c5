#pragma once

#include <cstdint>

#include "protocols/timed_token/model/state.hpp"

// The injection of faults into a running ring.

namespace fddisim::mac {

/// Strikes the token that has just been passed on with one of the ring's faults. The lowest values
/// of `rarity` give the rarest kind.
void strike_token(State& state, Probability rarity);

/// Schedules the script's faults that have a time.
void load_script(State& state);
/// Arms a line of the script, or carries it out if it needs nothing to strike.
void play_line(State& state, std::uint32_t line);
/// Plays what the script has for the token that has just been passed on, in the pass of this
/// number.
void play_pass(State& state, std::int64_t pass);

/// Handlers for the events that end a fault: a duplicate token, a broken link, a dead station.
void notice_duplicate(State& state, int station, std::uint32_t duplicate);
void mend_link(State& state, int station);
void revive(State& state, int station);

}  // namespace fddisim::mac
