#pragma once

#include <string>

#include "sim/time.hpp"

namespace fddisim {

/// A duration in the unit that suits it, such as "1.024 ms".
std::string duration_text(Seconds time, int digits = 4);

/// A share to two or three digits, such as "9.8 %".
std::string percent_text(double share);

}  // namespace fddisim
