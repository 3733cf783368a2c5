#pragma once

#include <vector>

#include "models/network/life.hpp"
#include "models/network/topology.hpp"

namespace fddisim::network {

/// A topology, and how its components fail.
struct Network {
  Topology topology;
  /// For each of its kinds: one life for all components, or one for each.
  std::vector<std::vector<Life>> figures;

  /// One for each component of its structure.
  [[nodiscard]] std::vector<Life> lives() const;
  /// The components of each kind are all alike.
  [[nodiscard]] bool uniform() const;
};

std::vector<Chance> chances_at(std::span<const Life> lives, Hours time);

}  // namespace fddisim::network
