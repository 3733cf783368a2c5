#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/performability/failing_ring.hpp"

namespace fddisim {

/// The lasting configurations of a ring's hardware with their long-run probabilities, in groups
/// that are alike: wherever a ring is wrapped, it is in one group. A group is sampled by those
/// probabilities, so merging is exact even where the traffic has no symmetry.
class StateEnumeration {
 public:
  /// `unlisted` has all configurations with more faults than could be gone through.
  enum class State { whole, rerouted, wrapped, overloaded, cut_off, unlisted };

  struct Group {
    State state;
    /// The parts that are down: 0 for the whole ring, 1, or 2 for several. For `unlisted` it is the
    /// least number.
    int faults;
    double probability = 0;
    Ticks least_latency = never;
    Ticks most_latency{0};
    /// The parts that are down in each member, and the running sum of their probabilities.
    std::vector<std::vector<Part>> members = {};
    std::vector<double> cumulative = {};
    /// The index of the likeliest member, and its probability.
    std::size_t likeliest = 0;
    double highest = 0;
  };

  explicit StateEnumeration(const FailingRing& ring);

  /// The whole ring comes first, even if it has no chance.
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  /// The probability of the listed configurations in which some station is out of reach.
  [[nodiscard]] double broken() const { return broken_; }
  [[nodiscard]] double unlisted() const { return tails_.front().back(); }

  [[nodiscard]] Damage draw(const Group& group, Random& random) const;
  /// Names the parts that are down in a group's likeliest member.
  [[nodiscard]] std::string example_of(const Group& group) const;

 private:
  void list(std::vector<Part>& down, Damage& damage, std::size_t from, int more,
            double probability);
  void add(const std::vector<Part>& down, const Damage& damage, double probability);

  const FailingRing* ring_;
  /// The parts that are always down, and those that are only sometimes.
  Damage base_;
  std::vector<Part> variable_;
  std::vector<network::Chance> chances_;
  /// tails_[i][k] is the probability that at least k of the variable parts from the i-th on are
  /// down.
  std::vector<std::vector<double>> tails_;
  std::vector<Group> groups_;
  double broken_ = 0;
};

std::string_view name_of(StateEnumeration::State state);

}  // namespace fddisim
