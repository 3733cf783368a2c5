#pragma once

#include <vector>

#include "models/network/life.hpp"
#include "models/network/topology.hpp"

namespace fddisim::network {

/// A topology, and how its components fail.
struct Network {
  Topology topology;
  /// For each kind of component in the topology: one life for all of that kind, or one for each.
  std::vector<std::vector<Life>> figures;

  /// The life of each component of the topology's Structure, indexed by Component.
  [[nodiscard]] std::vector<Life> lives() const;
  /// Whether the components of each kind are all alike.
  [[nodiscard]] bool uniform() const;
};

std::vector<Chance> chances_at(std::span<const Life> lives, Hours time);

}  // namespace fddisim::network
