#pragma once

#include "analysis/study/results.hpp"
#include "models/hardware.hpp"

namespace fddisim {

/// The rates of the hardware, and its unavailability and spares as in a reliability study.
JoinedReport report_on(const Hardware& hardware);

/// The warning for hardware that wears and is never repaired.
std::string collapse_warning(const Hardware& hardware);

}  // namespace fddisim
