#pragma once

#include <algorithm>
#include <cmath>

#include "sim/random.hpp"

namespace fddisim {

/// Chooses how rare an outage a forced loss gets. Where a few outages are far longer than the rest,
/// those may cause all misses and yet never be drawn. So half of the draws are spread evenly over
/// the orders of magnitude of rarity, and every draw has a weight that makes up for it.
class OutageSampler {
 public:
  struct Draw {
    Probability rarity;
    double weight;
  };

  /// The longest outages, which have this share of all, get as many draws as one factor of e in
  /// rarity does. With a share of 1, outages are drawn as they come.
  explicit OutageSampler(double rarest = 1) : rarest_(rarest), depth_(-std::log(rarest)) {}

  [[nodiscard]] bool tilted() const { return depth_ > 0; }

  Draw draw(Random& random) const {
    if (!tilted()) {
      return {random.chance(), 1};
    }
    double rarity = random.chance().value();
    if (random.uniform() < 0.5) {
      const double depth = (depth_ + 1) * random.uniform();
      rarity = depth < depth_ ? std::exp(-depth) : rarest_ * rarity;
    }
    const double density = 0.5 + 0.5 / ((depth_ + 1) * std::max(rarity, rarest_));
    return {Probability(rarity), 1 / density};
  }

 private:
  double rarest_;
  double depth_;
};

}  // namespace fddisim
