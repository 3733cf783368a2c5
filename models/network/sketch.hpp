#pragma once

#include "models/network/topology.hpp"

namespace fddisim::network {

/// A topology as a person would draw it. Unlike its Structure, it has no vertices but real ones.
struct Sketch {
  struct Node {
    std::string name;
    /// Empty if a graph's file does not place the node.
    std::optional<Graph::Position> position;
    /// The components that it stands for. Stations are numbered after all others, as in Hardware.
    std::vector<Component> parts;
    /// It only passes data on.
    bool relay = false;
  };
  struct Link {
    Vertex from;
    Vertex to;
    bool two_way;
    std::vector<Component> parts;
  };

  std::vector<Node> nodes;
  std::vector<Link> links;
  /// What the relays are, such as "concentrators".
  std::string_view relays;
};

Sketch sketch_of(const Topology& topology);

}  // namespace fddisim::network
