#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/reliability/types.hpp"

namespace fddisim::reliability {

/// A position on the frontier. A vertex holds one from its first arc to its last.
using Slot = std::uint8_t;
using Slots = std::uint32_t;
inline constexpr Slot slot_count = 32;

constexpr Slots slot_bit(Slot slot) { return Slots{1} << slot; }

/// The states of the components that still matter. A component holds a bit from when it is decided
/// to its last arc, and a set bit means that it works.
using WorkingBits = std::uint64_t;

/// What a sweep does to the frontier, the same for all its states.
struct Action {
  enum class Verb : std::uint8_t { enter, join, retire };

  Verb verb;
  Slot slot;
  /// For `join`: the arc from `slot` to `other`, and its guard.
  Slot other = 0;
  bool two_way = false;
  WorkingBits needs = 0;
  WorkingBits unless = 0;

  /// The slots that terminals hold, and the root's among them, if it has entered.
  Slots terminals = 0;
  Slots root = 0;
  bool all_entered = false;
  /// Whether every terminal has retired after this action. The root never retires, and does not
  /// count.
  bool all_retired = false;

  [[nodiscard]] bool open(WorkingBits working) const {
    return (working & needs) == needs && (unless == 0 || (working & unless) != unless);
  }
};

/// The plan of a sweep over the arcs of a structure, for one goal.
struct Schedule {
  /// Deciding one component, and all that follows from it.
  struct Step {
    Component component = 0;
    WorkingBits bit = 0;
    std::vector<Action> actions = {};
    /// The bits that later steps need.
    WorkingBits remembered = 0;
  };

  enum class Demand {
    /// All arcs are two-way, and the terminals must be in one piece.
    connected,
    /// The root must reach the other terminals.
    from_root,
    /// The root must reach the other terminals, and they must reach it.
    both_ways
  };

  Demand demand = Demand::connected;
  /// The components without which some terminal has no arc. The sweep takes them as working.
  std::vector<Component> essential;
  /// What comes before the first decision.
  Step opening;
  std::vector<Step> steps;
  /// The number of slots in use at the widest.
  Slot width = 0;
};

/// Plans a sweep over the arcs in `order`. Empty if slots or bits run out. The structure must have
/// one source at most.
std::optional<Schedule> schedule_for(const Structure& structure, const Structure::Goal& goal,
                                     const std::vector<std::size_t>& order);

}  // namespace fddisim::reliability
