#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "config/network/raw_graph.hpp"
#include "models/network/topology.hpp"

namespace fddisim::config {

/// A position from the texts of its coordinates. Empty unless both are numbers of a sensible size:
/// a bad position is no error, since it changes no result.
std::optional<network::Graph::Position> position_from(std::string_view x, std::string_view y);

/// Gives a map the positions of its nodes: by longitude and latitude, from the file's drawing, or
/// by x and y, whichever is the first to place the most nodes.
void place_nodes(const std::vector<RawGraph::Vertex>& nodes, network::Graph::Map& map);

}  // namespace fddisim::config
