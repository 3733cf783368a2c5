#pragma once

#include "protocols/mstp/model/state.hpp"

// Faults of nodes and tokens, random or scripted.

namespace fddisim::mstp {

/// Takes on the bus's script. Nodes that will join are switched off.
void load_script(State& state);
/// Plays the next fault of `planned`.
void play_planned(State& state);
/// Plays the faults that wait for the pass that has just ended.
void play_by_pass(State& state);

/// Lets a random kind of fault strike the pass that has just ended; see FaultMix::pick.
void strike_pass(State& state, ScriptedFault::Kind kind);

/// Kills a holder that is due to die, once it has started a frame.
void strike_holder(State& state, int device);

}  // namespace fddisim::mstp
