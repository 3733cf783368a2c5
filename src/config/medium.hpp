#pragma once

#include <optional>
#include <vector>

#include "models/polling/polling_ring.hpp"

namespace fddisim::config {

/// What the readers of traffic need to know of the ring.
struct Medium {
  int stations;
  double bits_per_second;
  /// Added to the time of each frame.
  Ticks overhead;
  /// Unless it is given, the number of stations times the mean frame time.
  std::optional<Ticks> ttrt;
  /// Of a polling ring.
  std::vector<Service> service;
};

}  // namespace fddisim::config
