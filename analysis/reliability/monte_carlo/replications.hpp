#pragma once

#include <array>
#include <functional>
#include <optional>

#include "analysis/reliability/monte_carlo/effort.hpp"
#include "models/network/structure_function.hpp"

namespace fddisim::reliability {

/// Two totals from each of 64 independent histories of a network.
struct Histories {
  std::array<double, network::copy_count> numerators{};
  std::array<double, network::copy_count> denominators{};
  double work = 0;
  double trials = 0;
};

/// Estimates the ratio of the two totals, doubling the histories until it is precise enough.
struct Replications {
  /// Simulates 64 histories, on any thread. If it ever gives nothing, there is no estimate. It may
  /// throw OutOfTime.
  std::function<std::optional<Histories>(Random&, const TimeLimit&)> run;
  /// The calls of `run` in the first round.
  std::size_t first_calls;
  /// If the ratio is a share: the most that one event too rare to have been seen could change a
  /// numerator by.
  std::optional<double> unseen = {};

  [[nodiscard]] std::optional<Simulated> estimate(const Effort& effort) const;
};

}  // namespace fddisim::reliability
