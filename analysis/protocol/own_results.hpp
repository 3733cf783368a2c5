#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>
#include "analysis/metrics.hpp"
#include "models/tally.hpp"

namespace fddisim {

/// What a run has measured for its protocol alone. Checkpoints store this, and the protocol turns
/// it into metrics.
struct OwnResults {
  struct Named {
    std::string name;
    Estimate estimate;
  };

  /// One for each call of Measures::add_own, counters included.
  std::vector<Named> estimates;
  Peaks longest;

  /// The estimate of this name. NaN if there is none, as in a checkpoint from before it was
  /// measured.
  [[nodiscard]] Estimate operator[](std::string_view name) const;
};

/// The name of a counter's measure, in events a second. It is also its path in JSON.
std::string rate_name(const CounterName& counter);

/// The rates of these counters. The text lists those that are not 0.
MetricTable rate_table(std::span<const CounterName> counters, const OwnResults& results);

}  // namespace fddisim
