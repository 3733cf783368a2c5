#pragma once

#include <string>
#include <vector>

#include "analysis/reliability/vocabulary.hpp"

namespace fddisim::reliability {

/// What is likely a mistake in a network, and shows without any calculation.
struct Flaws {
  /// It fails even with every component working.
  bool disconnected = false;
  std::vector<std::string> warnings;
};

Flaws flaws_of(const network::Network& network);

}  // namespace fddisim::reliability
