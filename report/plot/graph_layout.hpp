#pragma once

#include <vector>

#include "models/network/sketch.hpp"

namespace fddisim::report::plot {

struct GraphLayout {
  /// For each node. The least x and y are 0, and the longer side is 1 unless all nodes coincide.
  std::vector<network::Graph::Position> positions;
  /// How many nodes had no position of their own, and were put among neighbours that have one.
  std::size_t guessed = 0;
};

/// The sketch's own positions if most nodes have one, and otherwise a spring layout. It is the same
/// every time. Time and memory grow with the square of the nodes.
GraphLayout layout_of(const network::Sketch& sketch);

}  // namespace fddisim::report::plot
