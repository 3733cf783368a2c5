#pragma once

#include "analysis/performability/state_enumeration.hpp"
#include "analysis/trace/miss_search.hpp"

namespace fddisim {

/// Draws one of the misses that the hardware causes: while the ring reconfigures, and while it is
/// overloaded or not in one piece. As in a joined study, trial rings are weighted by the
/// probability of their damage, and by the rate of the change that leads to it. `model` is that of
/// the whole ring. The search's time may be used up to the share `time_share`.
DrawnMiss draw_hardware_miss(const MissSearch& search, const SimulationModel& model,
                             const StateEnumeration& states, StreamKey key, double time_share);

}  // namespace fddisim
