#pragma once

#include <memory>
#include <optional>
#include <string>

#include "analysis/reliability/exact/engine.hpp"
#include "analysis/reliability/results.hpp"
#include "analysis/reliability/study.hpp"

namespace fddisim::reliability {

/// One way to all the analytic figures of a network.
struct Model {
  Formula reliability;
  /// If there is one, it gives the MTTF and the availability with one repairer.
  std::optional<Chain> chain = {};
  /// If the network has several goals: the weight and the formula of each.
  std::vector<std::pair<double, Formula>> goals = {};

  [[nodiscard]] Hours mttf(std::span<const Life> lives) const;
  [[nodiscard]] std::optional<double> unavailability(std::span<const Life> lives,
                                                     Repair repair) const;
};

/// The analytic side of a point.
struct Solution {
  /// Empty if only the exact engine could answer, and it ran out of memory.
  std::optional<Model> asked;
  Standing standing = Standing::exact;
  /// Only if the one asked for is not exact.
  std::optional<Model> exact = {};
  /// Whether the exact model is the engine, or else a closed form that the engine can check.
  bool by_engine = false;
  /// A closed form has one only if it is quickly built.
  std::shared_ptr<const ExactEngine> engine = {};

  /// For FLBH with its links alike.
  Survival survival = {};
  std::vector<double> tolerable_sets = {};

  [[nodiscard]] const std::optional<Model>& exact_model() const {
    return standing == Standing::exact ? asked : exact;
  }
};

/// The point must outlive its solution.
Solution solve(const NetworkPoint& point, const Structure& structure);

/// The rates of a network that has links and then nodes, if those of each kind are alike and work
/// at the start.
std::optional<Wear> wear_of(const network::Network& network);

}  // namespace fddisim::reliability
