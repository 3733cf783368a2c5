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
  /// A candidate event for thinning: after this delay, `part` may fail or be repaired. There is no
  /// part if the delay was cut short to fit the clock.
  struct Candidate {
    Ticks after;
    std::optional<Part> part;
  };

  network::Topology topology;
  int stations;
  /// The failure law of each part.
  std::vector<network::Life> lives;
  /// The repair rate of every part; 0 if nothing is ever repaired.
  network::Rate repair;

  [[nodiscard]] Part part_of(int station) const {
    return lives.size() - static_cast<std::size_t>(stations - station);
  }
  [[nodiscard]] Damage undamaged() const { return Damage(lives.size()); }
  [[nodiscard]] bool can_fail() const;
  [[nodiscard]] std::string name_of(Part part) const;

  [[nodiscard]] network::Chance in_the_long_run(Part part) const;
  /// Rates per second: of one part's failure (or repair, if it is down), and of any change.
  [[nodiscard]] double rate_of_change(Part part, bool down) const;
  [[nodiscard]] double rate_of_any_change(const Damage& damage) const;
  /// Draws the part that fails or is repaired next.
  Part draw_change(const Damage& damage, Random& random) const;

  /// Candidates come at a rate that does not depend on the damage, so a script may change the
  /// damage between two of them.
  Candidate draw_candidate(Random& random) const;
  /// The thinning step: whether a candidate part really fails, or is repaired if it is down.
  bool changes(Part part, bool down, Random& random) const;
};

}  // namespace fddisim
