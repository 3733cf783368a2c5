#pragma once

#include <vector>

#include "config/replay/arrival_log.hpp"

namespace fddisim::config {

/// The station of each source of a log that names its sources, counted from 0. `chosen` are the
/// flow's stations. What had to be assumed goes into the log's warnings.
std::vector<int> stations_of_sources(ArrivalLog& log, const std::vector<int>& chosen);

}  // namespace fddisim::config
