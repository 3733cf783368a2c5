#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/reliability/exact/schedule.hpp"
#include "analysis/reliability/exact/state_table.hpp"

// What a sweep must know of the arcs behind it, for undirected and for directed graphs.

namespace fddisim::reliability {

enum class Fate : std::uint8_t { broken, working, open };

/// Which vertices of the frontier are in one piece, and which pieces have a terminal.
class Partition {
 public:
  explicit Partition(const Schedule& schedule);

  void pack(Packed& words) const;
  void unpack(StateTable::State words);
  /// A join is taken to be open.
  Fate apply(const Action& action);

 private:
  static constexpr std::uint8_t has_terminal = 0x80;

  void relabel(std::uint8_t one, std::uint8_t other, std::uint8_t label);
  Fate join(const Action& action);
  Fate retire(Slot slot);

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
  /// A join is taken to be open.
  Fate apply(const Action& action);

 private:
  /// For each retired terminal that is not yet safe, the slots that lead to it or that it leads to.
  /// One of each set must end up in touch with the root. A set with another in it is left out.
  using Debts = std::vector<Slots>;

  static void settle(Debts& debts, Slots terminals);
  [[nodiscard]] Slots reaching(Slot slot) const;
  void add_arc(Slot from, Slot to, Slots root);
  Fate retire(const Action& action);

  /// What each slot reaches, itself included.
  std::array<Slots, slot_count> reach_{};
  Debts inward_;
  Debts outward_;
  Slot width_;
  bool both_ways_;
};

}  // namespace fddisim::reliability
