#pragma once

#include <algorithm>
#include <cmath>

#include "sim/random.hpp"

namespace fddisim {

/// Importance sampling of a long tail. Where a few outages or frames are far longer than the rest,
/// those may cause all misses and yet never be drawn. So a share of the draws is spread evenly over
/// the orders of magnitude of rarity, and every draw has a weight that makes up for it.
class TailSampler {
 public:
  struct Draw {
    /// The chance that a true draw is longer than this one.
    Probability rarity;
    /// The likelihood ratio.
    double weight;
  };

  /// `rarest` is the chance of the longest values, which get as many draws as `folds` factors of e
  /// in rarity do; 1 turns the tilting off. `share` is the fraction of draws that are spread over
  /// the tail. No weight exceeds 1 / (1 - share).
  explicit TailSampler(double rarest = 1, double share = 0.5, double folds = 1)
      : rarest_(rarest), depth_(-std::log(rarest)), share_(share), folds_(folds) {}

  [[nodiscard]] bool tilted() const { return depth_ > 0; }

  Draw draw(Random& random) const {
    if (!tilted()) {
      return {random.chance(), 1};
    }
    double rarity = random.chance().value();
    if (random.uniform() < share_) {
      const double depth = (depth_ + folds_) * random.uniform();
      rarity = depth < depth_ ? std::exp(-depth) : rarest_ * rarity;
    }
    const double density =
        1 - share_ +
        share_ * (rarity > rarest_ ? 1 : folds_) / ((depth_ + folds_) * std::max(rarity, rarest_));
    return {Probability(rarity), 1 / density};
  }

 private:
  double rarest_;
  double depth_;
  double share_;
  double folds_;
};

}  // namespace fddisim
