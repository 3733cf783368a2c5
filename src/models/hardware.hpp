#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "models/network/life.hpp"
#include "models/network/topology.hpp"
#include "sim/random.hpp"
#include "sim/time.hpp"

namespace fddisim {

/// A component of a topology, or one of the stations, which are numbered after them.
using Part = std::size_t;
/// For each part, whether it is down.
using Damage = std::vector<bool>;

/// What a ring is built of. Each part fails and is repaired on its own, after exponential times.
struct Hardware {
  /// A moment at which a part may change.
  struct Turn {
    Ticks after;
    std::optional<Part> part;
  };

  network::Topology topology;
  int stations;
  /// For each part.
  std::vector<network::Life> lives;
  /// 0 if nothing is ever repaired.
  network::Rate repair;

  [[nodiscard]] Part part_of(int station) const {
    return lives.size() - static_cast<std::size_t>(stations - station);
  }
  [[nodiscard]] Damage undamaged() const { return Damage(lives.size()); }
  [[nodiscard]] bool can_fail() const;
  [[nodiscard]] std::string name_of(Part part) const;

  [[nodiscard]] network::Chance in_the_long_run(Part part) const;
  /// These two are for each second.
  [[nodiscard]] double rate_of_change(Part part, bool down) const;
  [[nodiscard]] double rate_of_any_change(const Damage& damage) const;
  /// The part that changes next.
  Part draw_change(const Damage& damage, Random& random) const;

  /// Turns come at a rate that does not depend on the damage, so a script may change that between
  /// two of them.
  Turn draw_turn(Random& random) const;
  /// Whether a part whose turn has come fails, or is repaired if it is down.
  bool changes(Part part, bool down, Random& random) const;
};

}  // namespace fddisim
