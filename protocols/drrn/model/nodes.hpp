#pragma once

#include "protocols/drrn/model/state.hpp"

// The concentrators. Each passes a frame to its next live station, or else over both of its links.

namespace fddisim::drrn {

/// Gives a station's frame to both nodes of its module.
void hand_over(State& state, const Handover& handover);

/// Answers the event that a frame has come to a node from the previous module.
void enter_node(State& state, std::size_t node, const Packet& packet);

}  // namespace fddisim::drrn
