#pragma once

#include <array>
#include <functional>
#include <optional>

#include "analysis/reliability/injection/effort.hpp"
#include "models/network/judge.hpp"

namespace fddisim::reliability {

/// Two totals from each of 64 independent histories of a network.
struct Histories {
  std::array<double, network::copy_count> numerators{};
  std::array<double, network::copy_count> denominators{};
  double work = 0;
  double trials = 0;
};

/// The ratio of the totals, from as many histories as its precision needs.
struct Replications {
  /// Runs on any thread. If it ever gives nothing, there is no estimate. It may throw OutOfTime.
  std::function<std::optional<Histories>(Random&, const TimeLimit&)> run;
  /// How often to call it at first.
  std::size_t first_calls;
  /// If the ratio is a share: the most that one event too rare to have been seen could change a
  /// numerator by.
  std::optional<double> unseen = {};

  [[nodiscard]] std::optional<Simulated> estimate(const Effort& effort) const;
};

}  // namespace fddisim::reliability
