#pragma once

#include <array>
#include <span>
#include <vector>

#include "analysis/reliability/types.hpp"
#include "models/network/structure_function.hpp"

namespace fddisim::reliability {

using network::Copies;

/// How many components of a group are down: exactly `least`, or at least so many.
struct FailureCount {
  std::size_t least = 0;
  bool or_more = true;
};

/// Components whose failures are drawn given their number. Each keeps its own chance.
class FaultGroup {
 public:
  /// Every member must be able both to work and to fail.
  FaultGroup(std::vector<Component> members, Chances chances);

  [[nodiscard]] const std::vector<Component>& members() const { return members_; }
  [[nodiscard]] double mean_failures() const { return mean_failures_; }
  /// The logarithm of the chance that all work.
  [[nodiscard]] double log_whole() const { return tails_[0].front().front(); }

  /// The chance of this count of failures. It also builds the table that `draw` needs for the
  /// count.
  double chance_of(FailureCount count);

  /// Draws the failed components given their count, and marks them in `down` for one copy.
  void draw(FailureCount count, Random& random, Copies copy, std::span<Copies> down) const;

 private:
  using Row = std::vector<double>;

  std::vector<Component> members_;
  std::vector<double> log_odds_;
  double mean_failures_ = 0;
  /// By `or_more`, count and position: the logarithm of the chance that the members before the
  /// position all work, and that the rest have this count of failures. It falls with the position,
  /// and so is the tail of the distribution of the first failure.
  std::array<std::vector<Row>, 2> tails_;
};

/// The components that may or may not be down, in a few groups with odds of like size. In a single
/// group, the failures of the likely ones would crowd out those of the rest.
std::vector<FaultGroup> fault_groups(Chances chances);

}  // namespace fddisim::reliability
