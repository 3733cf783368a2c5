#pragma once

#include <string>
#include <vector>

#include "protocols/mstp/description/bus.hpp"

namespace fddisim::mstp {

/// Warnings of what is outside the standard, or keeps a bus from working as its owner expects.
std::vector<std::string> doubts_about(const Bus& bus);

}  // namespace fddisim::mstp
