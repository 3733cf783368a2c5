#pragma once

#include <string>
#include <vector>

#include "config/network/raw_graph.hpp"
#include "models/network/topology.hpp"

namespace fddisim::config {

/// All warnings of what may be a mistake in a graph file, or may have been misread. `map` is what
/// was made of the file, and `direction_set` says that the study overrides the file's directions.
std::vector<std::string> doubts_about(const RawGraph& raw, const network::Graph::Map& map,
                                      bool direction_set);

}  // namespace fddisim::config
