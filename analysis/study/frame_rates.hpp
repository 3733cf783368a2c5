#pragma once

#include <vector>

#include "analysis/estimators/findings.hpp"
#include "analysis/sampling/simulation_model.hpp"

// In a steady state, each flow's frames leave their queues as fast as its sources offer them. That
// rate is known beforehand, whatever the protocol and its faults.

namespace fddisim {

/// Compares, for each flow, the frames sent or dropped per second with those offered. A destroyed
/// frame counts as sent. Saturated flows get no check, and nor do those with too few frames to
/// tell. A correct run fails one of the checks about once in a million, however many there are.
std::vector<Check> check_frame_rates(const std::vector<Flow>& flows, const SimulationModel& model,
                                     const Findings& found);

/// The largest share of a flow's frames that is missing in a failed check; 0 if all agree.
double missing_share(const std::vector<Check>& frame_rates);

}  // namespace fddisim
