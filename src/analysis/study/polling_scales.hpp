#pragma once

#include <string>

#include "analysis/estimators/subject.hpp"
#include "models/polling/polling_ring.hpp"

// What estimators need to know of a stable polling ring before they run it.

namespace fddisim {

Scales scales_of(const PollingRing& ring);

/// Those that are neither Poisson nor saturated.
int sources_with_phase(const PollingRing& ring);

/// The end of a sentence that starts with "splitting"; empty if there is no obstacle.
std::string obstacle_to_splitting(const PollingRing& ring);

}  // namespace fddisim
