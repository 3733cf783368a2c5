#pragma once

#include <string>
#include <vector>

#include "analysis/reliability/study.hpp"

namespace fddisim::reliability {

/// What is likely a mistake in a network, and shows without any calculation.
struct Flaws {
  /// It fails even with every component working.
  bool disconnected = false;
  std::vector<std::string> warnings;
};

Flaws flaws_of(const NetworkPoint& point);

}  // namespace fddisim::reliability
