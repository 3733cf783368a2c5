#pragma once

#include <string>

#include "sim/time.hpp"

namespace fddisim {

/// A duration in the unit that suits it, such as "1.024 ms".
std::string duration_text(Seconds time, int digits = 4);

}  // namespace fddisim
