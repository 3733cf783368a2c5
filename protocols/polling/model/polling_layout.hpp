#pragma once

#include <cstddef>
#include <vector>

#include "models/jump/lap.hpp"
#include "models/queues/queue_layout.hpp"
#include "protocols/polling/model/polling_ring.hpp"

namespace fddisim {

/// Lookup tables derived from a PollingRing. Each station has one queue, of the same number.
struct PollingLayout : QueueLayout {
  struct Station {
    Service service;
    /// Its feeds are those from `first_feed` up to, but not including, `end_feed`.
    std::size_t first_feed;
    std::size_t end_feed;
    /// The weight of its waits in Columns::weighted_wait.
    double wait_weight;
  };

  /// `wait_weights` has a value for each station, or none.
  explicit PollingLayout(PollingRing described, const std::vector<double>& wait_weights = {});

  PollingRing ring;
  std::vector<Station> stations;
  /// The idle token's timetable, with the mean switch-over for each hop.
  Lap lap;
  /// Whether the event engine gains by jumping over idle passes: most passes are idle, and the time
  /// of many can be found at once.
  bool jumps;
};

}  // namespace fddisim
