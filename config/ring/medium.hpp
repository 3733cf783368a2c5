#pragma once

#include <functional>
#include <optional>
#include "config/field.hpp"
#include "models/traffic.hpp"

namespace fddisim::config {

/// What the readers of traffic need to know of the ring.
struct Medium {
  int stations;
  double bits_per_second;
  /// Added to the time of each frame.
  Ticks overhead;
  /// The target token rotation time, if it is given. Otherwise it is the number of stations times
  /// the mean frame time.
  std::optional<Ticks> ttrt;
  /// Called with each flow once it has its sources. It fails if the protocol cannot serve the flow.
  std::function<void(const Field&, const Flow&)> check_flow = [](const Field&, const Flow&) {};
};

}  // namespace fddisim::config
