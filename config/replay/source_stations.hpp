#pragma once

#include <vector>

#include "config/replay/arrival_log.hpp"
#include "config/stations.hpp"

namespace fddisim::config {

/// The station of each source of a log that names its sources, counted from 0. `chosen` are the
/// flow's stations. What had to be assumed goes into the log's warnings.
std::vector<int> stations_of_sources(ArrivalLog& log, const Stations& ring,
                                     const std::vector<int>& chosen);

}  // namespace fddisim::config
