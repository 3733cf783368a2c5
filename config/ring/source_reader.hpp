#pragma once

#include <optional>
#include <vector>

#include "config/field.hpp"
#include "config/ring/replay_reader.hpp"
#include "config/stations.hpp"
#include "models/traffic.hpp"

namespace fddisim::config {

/// The sources of one flow: when its frames arrive, and where they wait. `frame` is their mean time
/// on the wire, and `recording` is the flow's replay, if it has one.
std::vector<Source> read_sources(const Field& flow, const Stations& stations, Seconds frame,
                                 std::optional<Ticks> ttrt,
                                 const std::optional<Recording>& recording);

}  // namespace fddisim::config
