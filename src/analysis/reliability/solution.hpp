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

  /// These two may throw OutOfTime.
  [[nodiscard]] Hours mttf(std::span<const Life> lives, const TimeLimit& limit = {}) const;
  [[nodiscard]] std::optional<double> unavailability(std::span<const Life> lives, Repair repair,
                                                     const TimeLimit& limit = {}) const;
};

/// The analytic side of a point.
struct Solution {
  /// Empty if only the exact engine could answer, and it ran out of memory or time.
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

  /// What a time limit cut off.
  std::vector<std::string> unfinished = {};

  [[nodiscard]] const std::optional<Model>& exact_model() const {
    return standing == Standing::exact ? asked : exact;
  }
};

/// The point must outlive its solution. `limit` is for the exact engine where there is no other
/// way, and its formula then throws OutOfTime past that limit too. `limit_of_extras` is for what no
/// figure needs: an engine that checks a closed form, and FLBH's counts.
Solution solve(const NetworkPoint& point, const Structure& structure, const TimeLimit& limit = {},
               const TimeLimit& limit_of_extras = {});

/// The rates of a network that has links and then nodes, if those of each kind are alike and work
/// at the start.
std::optional<Wear> wear_of(const network::Network& network);

}  // namespace fddisim::reliability
