#pragma once

#include <vector>

#include "analysis/estimators/job.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

/// Holds a run against every closed form that applies to its ring. A formula that allows no
/// losses is checked where the method has run the ring without. A run too short to judge gets no
/// checks.
std::vector<Check> cross_checks(const RingModel& ring, const Job& job, const Findings& found);

}  // namespace fddisim
