#pragma once

#include <span>

#include "analysis/statistics/ratio.hpp"

namespace fddisim::reliability {

/// The outcome of Bernoulli trials: their number, and how many were hits.
struct HitCount {
  double count = 0;
  double hits = 0;

  /// The share of hits; 0 without trials.
  [[nodiscard]] double share() const { return count > 0 ? hits / count : 0; }

  HitCount& operator+=(const HitCount& other) {
    count += other.count;
    hits += other.hits;
    return *this;
  }
};

struct WeightedHits {
  double weight;
  HitCount trials;
  /// A guess at the share of hits that was made before these trials. A poor one only widens
  /// `bounded_proportion`.
  double guess = 0;
};

/// A stratified estimate: `known` plus the weighted shares of hits. Each share has the interval of
/// Clopper and Pearson, which holds for any number of hits. The half-widths on each side are
/// combined as the root of the sum of their squares. Where a few heavy hits carry the sum, the
/// lower limit is that of Fay and Feuer's gamma interval, and likewise the upper for a few misses.
Estimate weighted_proportion(double known, std::span<const WeightedHits> strata,
                             Probability confidence);

/// The same estimate, with a Chernoff bound for its interval. That rests on no approximation, and
/// so keeps even a confidence of 1 - 1e-6, whatever the weights and however few the hits.
Estimate bounded_proportion(double known, std::span<const WeightedHits> strata,
                            Probability confidence);

}  // namespace fddisim::reliability
