#pragma once

#include <optional>
#include <string>
#include <vector>

#include "config/network/raw_graph.hpp"
#include "models/network/life.hpp"

namespace fddisim::config {

/// The life of each node or link that has a figure of its own. `delimiter` is the graph's, and
/// warnings are added to `doubts`. Throws InputError, also for a number with two readings.
std::vector<std::optional<network::Life>> read_own_lives(
    const std::vector<const RawGraph::Item*>& items, char delimiter,
    std::vector<std::string>& doubts);

}  // namespace fddisim::config
