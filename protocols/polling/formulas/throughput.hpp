#pragma once

#include <optional>
#include <vector>

#include "analysis/queueing/capacity.hpp"
#include "protocols/polling/model/polling_ring.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// The load that the ring can carry, and its mean rates at the offered load. Both take `token_loss`
/// in place of the ring's own chance of a loss per pass.
Capacity capacity(const PollingRing& ring, Probability token_loss);
Throughput throughput(const PollingRing& ring, Probability token_loss);

/// What the sources of a station, other than saturated ones, offer.
struct StationLoad {
  /// Frames per second.
  double rate = 0;
  /// Share of the line rate.
  double load = 0;
  /// The sum of rate times second moment of the frame time, in seconds.
  double second_moment_rate = 0;
  /// The mean frame time of the station's saturated sources, which take turns; if it has any.
  std::optional<Seconds> saturated_frame;
};

std::vector<StationLoad> station_loads(const PollingRing& ring);

}  // namespace fddisim
