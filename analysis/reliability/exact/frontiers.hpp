#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "analysis/reliability/exact/schedule.hpp"
#include "analysis/reliability/exact/state_table.hpp"

// The state of the frontier: all that a sweep must know of the arcs behind it. Partition is for
// undirected graphs, and Reachability for directed ones.

namespace fddisim::reliability {

enum class GoalStatus : std::uint8_t { broken, working, open };

/// Which vertices of the frontier are in one piece, and which pieces have a terminal.
class Partition {
 public:
  explicit Partition(const Schedule& schedule);

  void pack(Packed& words) const;
  void unpack(StateTable::State words);
  /// The caller applies a join only if its arc is open.
  GoalStatus apply(const Action& action);

 private:
  static constexpr std::uint8_t has_terminal = 0x80;

  void relabel(std::uint8_t one, std::uint8_t other, std::uint8_t label);
  GoalStatus join(const Action& action);
  GoalStatus retire(Slot slot);

  /// The lowest slot of each slot's piece, with the flag. A free slot is a piece of its own.
  std::array<std::uint8_t, slot_count> labels_{};
  std::size_t words_;
};

/// Which vertices of the frontier reach which, and what the retired terminals still depend on.
class Reachability {
 public:
  explicit Reachability(const Schedule& schedule);

  void pack(Packed& words) const;
  void unpack(StateTable::State words);
  /// The caller applies a join only if its arc is open.
  GoalStatus apply(const Action& action);

 private:
  /// A debt is what a retired terminal still needs: the set of slots that lead to it (inward) or
  /// that it leads to (outward), one of which must end up connected with the root. A set that
  /// contains another is left out.
  using Debts = std::vector<Slots>;

  static void settle(Debts& debts, Slots terminals);
  [[nodiscard]] Slots reaching(Slot slot) const;
  void add_arc(Slot from, Slot to, Slots root);
  GoalStatus retire(const Action& action);

  /// What each slot reaches, itself included.
  std::array<Slots, slot_count> reach_{};
  Debts inward_;
  Debts outward_;
  Slot width_;
  bool both_ways_;
};

}  // namespace fddisim::reliability
