#pragma once

#include <memory>
#include <optional>
#include <string>

#include "analysis/reliability/exact/engine.hpp"
#include "analysis/reliability/study/results.hpp"
#include "analysis/reliability/study/study.hpp"

namespace fddisim::reliability {

/// The formulas that give all the analytic figures of a network.
struct AnalyticModel {
  Formula reliability;
  /// A Markov chain, if there is one, gives the MTTF and the availability with one repairer.
  std::optional<Chain> chain = {};
  /// If the network has several goals: the weight and the formula of each.
  std::vector<std::pair<double, Formula>> goals = {};

  /// `mttf` and `unavailability` may throw OutOfTime.
  [[nodiscard]] Hours mttf(std::span<const Life> lives, const TimeLimit& limit = {}) const;
  [[nodiscard]] std::optional<double> unavailability(std::span<const Life> lives, Repair repair,
                                                     const TimeLimit& limit = {}) const;
};

/// The analytic models of a point.
struct Solution {
  /// The model that the study asked for. Empty if only the exact engine could answer, and it ran
  /// out of memory or time.
  std::optional<AnalyticModel> asked;
  Standing standing = Standing::exact;
  /// An exact model, given only if `asked` is not exact.
  std::optional<AnalyticModel> exact = {};
  /// Whether the exact model is the engine, or else a closed form that the engine can check.
  bool by_engine = false;
  /// The exact engine. Beside a closed form, it is there only if it is quickly built.
  std::shared_ptr<const ExactEngine> engine = {};

  /// For FLBH with its links alike.
  Survival survival = {};
  std::vector<double> tolerable_sets = {};

  /// What a time limit cut off.
  std::vector<std::string> unfinished = {};

  [[nodiscard]] const std::optional<AnalyticModel>& exact_model() const {
    return standing == Standing::exact ? asked : exact;
  }
};

/// Picks the models for a point, which must outlive them. `limit` is for the exact engine where
/// there is no other way, and its formula then throws OutOfTime past that limit too.
/// `limit_of_extras` is for what no figure needs: an engine that checks a closed form, and FLBH's
/// counts.
Solution solve(const NetworkPoint& point, const Structure& structure, const TimeLimit& limit = {},
               const TimeLimit& limit_of_extras = {});

/// The rates of a network that has links and then nodes, if those of each kind are alike and work
/// at the start.
std::optional<FailureRates> failure_rates_of(const network::Network& network);

}  // namespace fddisim::reliability
