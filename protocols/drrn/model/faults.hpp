#pragma once

#include <cstdint>

#include "protocols/drrn/model/state.hpp"

// The start of a DRRN, and the injection of faults into it.

namespace fddisim::drrn {

/// Starts the ring with this damage, which is empty for none. Its first live station is the
/// monitor, and issues a token. The queues stay as they are.
void start_afresh(State& state, const Damage& damage);

/// Strikes the token that has just been passed on with one of the ring's faults.
void strike_token(State& state, Probability rarity);

/// Schedules the script's faults that have a time.
void load_script(State& state);
/// Plays what the script has for the token that has just been passed on, in the pass of this
/// number.
void play_pass(State& state, std::int64_t pass);

void plan_change(State& state, Ticks at, Part part, bool down);
/// From now on, parts fail and are repaired at random.
void plan_wear(State& state);

/// Answers one of the events from `station_returns` to `idle`.
void answer_fault(State& state, const Event& event);

/// Drops the frames that cannot leave their station.
void drop_stranded(State& state);

}  // namespace fddisim::drrn
