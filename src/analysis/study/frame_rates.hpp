#pragma once

#include <vector>

#include "analysis/estimators/findings.hpp"
#include "analysis/estimators/subject.hpp"
#include "analysis/study/results.hpp"

// In a steady state, each flow's frames leave their queues as fast as its sources offer them. That
// rate is known beforehand, whatever the protocol and its faults.

namespace fddisim {

/// For each flow, the frames that were sent or dropped in a second, held against those offered.
/// A destroyed frame was sent. Saturated flows get no check, and nor do those with too few frames
/// to judge. A correct run fails one of the checks about once in a million, however many there are.
std::vector<Check> check_frame_rates(const std::vector<Flow>& flows, const Subject& subject,
                                     const Findings& found);

/// The largest share of a flow's frames that one of those checks has failed to find; 0 if none has.
double missing_share(const std::vector<Check>& frame_rates);

}  // namespace fddisim
