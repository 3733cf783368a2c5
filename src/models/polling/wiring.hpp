#pragma once

#include <cstddef>
#include <vector>

#include "models/jump/lap.hpp"
#include "models/polling/polling_ring.hpp"
#include "models/queues/queue_layout.hpp"

namespace fddisim {

/// A polling ring as the engines look things up. Each station has one queue, of the same number.
struct Wiring : QueueLayout {
  struct Station {
    Service service;
    /// Its feeds are those from `first_feed` up to, but not including, `end_feed`.
    std::size_t first_feed;
    std::size_t end_feed;
    /// For Columns::weighted_wait.
    double wait_weight;
  };

  /// `wait_weights` has a value for each station, or none.
  explicit Wiring(PollingRing described, const std::vector<double>& wait_weights = {});

  PollingRing ring;
  std::vector<Station> stations;
  /// With the mean switch-over.
  Lap lap;
  /// The event engine gains by jumping over idle passes: most passes are idle, and the time of many
  /// can be found at once.
  bool jumps;
};

}  // namespace fddisim
