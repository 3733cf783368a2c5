#pragma once

#include <string>
#include <string_view>

#include "sim/time.hpp"

namespace fddisim {

/// A duration in the unit that suits it, such as "1.024 ms".
std::string duration_text(Seconds time, int digits = 4);

/// A name such as "token_loss", with spaces for its underscores.
std::string words_of(std::string_view name);

/// A share to two or three digits, such as "9.8 %".
std::string percent_text(double share);

}  // namespace fddisim
