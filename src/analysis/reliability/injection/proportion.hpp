#pragma once

#include <span>

#include "analysis/statistics/ratio.hpp"

namespace fddisim::reliability {

/// Independent trials that are each a hit or not.
struct Trials {
  double count = 0;
  double hits = 0;

  /// No trials count as no hits.
  [[nodiscard]] double share() const { return count > 0 ? hits / count : 0; }

  Trials& operator+=(const Trials& other) {
    count += other.count;
    hits += other.hits;
    return *this;
  }
};

struct WeightedTrials {
  double weight;
  Trials trials;
};

/// `known` plus the weighted shares of hits. Each share has the interval of Clopper and Pearson,
/// which holds for any number of hits, and their arms add in squares.
Estimate weighted_proportion(double known, std::span<const WeightedTrials> strata,
                             Probability confidence);

}  // namespace fddisim::reliability
