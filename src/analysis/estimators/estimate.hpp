#pragma once

#include "analysis/estimators/findings.hpp"
#include "analysis/estimators/job.hpp"

namespace fddisim {

/// Runs a fresh job by the method in its settings, or by the best one if that is automatic. A
/// method that cannot work on the subject gives way to direct simulation, with a warning.
Findings estimate(Job& job);

}  // namespace fddisim
