#pragma once

#include <cstdint>
#include <vector>

#include "analysis/reliability/types.hpp"

namespace fddisim::reliability {

/// A binary decision diagram of whether one goal is met. It holds no probabilities, so that one
/// diagram answers for any. Whatever takes a limit may throw OutOfTime.
struct Diagram {
  /// Where a branch leads: to `broken`, to `working`, or to a fork (a decision node) of the next
  /// level, numbered from `first_fork`.
  using Target = std::uint32_t;
  static constexpr Target broken = 0;
  static constexpr Target working = 1;
  static constexpr Target first_fork = 2;

  struct Fork {
    Target down;
    Target up;
  };
  struct Level {
    Component component;
    std::vector<Fork> forks;
  };

  /// The components that must all work. They have no level.
  std::vector<Component> essential;
  Target start = broken;
  std::vector<Level> levels;

  [[nodiscard]] std::size_t forks() const;
  [[nodiscard]] std::size_t widest() const;

  [[nodiscard]] Chance chance(Chances chances, const TimeLimit& limit) const;

  /// Adds `weight` times the Birnbaum importance of each component: how much likelier the goal is
  /// with it working than with it dead.
  void add_importance(Chances chances, double weight, std::vector<double>& importance,
                      const TimeLimit& limit) const;

  /// How many sets of 0, 1, ..., `most` dead components leave the goal met, among those that have a
  /// level.
  [[nodiscard]] std::vector<double> tolerable_sets(std::size_t most,
                                                   const TimeLimit& limit = {}) const;
};

}  // namespace fddisim::reliability
