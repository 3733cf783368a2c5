#pragma once

#include <functional>
#include <optional>
#include "config/stations.hpp"
#include "models/traffic.hpp"

namespace fddisim::config {

/// What the readers of traffic need to know of the ring.
struct Medium {
  Stations stations;
  double bits_per_second;
  /// Added to the time of each frame.
  Ticks overhead;
  /// The target token rotation time, if it is given. Otherwise it is the number of stations times
  /// the mean frame time.
  std::optional<Ticks> ttrt;
  /// Called with each flow once it has its sources. It fails if the protocol cannot serve the flow.
  std::function<void(const Field&, const Flow&)> check_flow = [](const Field&, const Flow&) {};
  /// The deadline that a flow has if the file gives it neither one nor a target.
  std::function<std::optional<Ticks>(const Flow&)> implied_deadline = [](const Flow&) {
    return std::nullopt;
  };
};

}  // namespace fddisim::config
