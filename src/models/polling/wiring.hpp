#pragma once

#include <cstddef>
#include <vector>

#include "models/polling/polling_ring.hpp"
#include "models/tally.hpp"

namespace fddisim {

/// A polling ring as the engines look things up: sources in order of station, and the tally's
/// columns. It never changes, and all running copies of the ring share it.
struct Wiring {
  struct Feed {
    Source source;
    std::size_t flow;
  };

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
  Columns columns;
  std::vector<Feed> feeds;
  std::vector<Station> stations;
};

}  // namespace fddisim
