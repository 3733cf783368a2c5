#pragma once

#include <chrono>
#include <cmath>

#include "models/network/chance.hpp"

namespace fddisim::network {

/// Time on the scale of hardware, which is far beyond the range of Ticks.
using Hours = std::chrono::duration<double, std::ratio<3600>>;

/// The rate of a Poisson process, such as a component's failures.
struct Rate {
  double per_hour = 0;

  bool operator==(const Rate&) const = default;
};

/// How a component fails, independently of all others: from the start or at a constant rate. By
/// default it never does.
struct Life {
  Chance at_start = certain;
  Rate failure = {};

  [[nodiscard]] bool wears() const { return failure.per_hour > 0; }
  [[nodiscard]] bool perfect() const { return !wears() && at_start.down == 0; }

  /// The chance of working at `time`, without repair: at_start * exp(-failure * time). The time may
  /// be infinite.
  [[nodiscard]] Chance at(Hours time) const {
    if (!wears()) {
      return at_start;
    }
    const double exposure = failure.per_hour * time.count();
    return both(at_start, {std::exp(-exposure), -std::expm1(-exposure)});
  }

  bool operator==(const Life&) const = default;
};

/// How failed components are repaired. Repair times are exponential.
struct Repair {
  enum class Repairers {
    /// One repairer, who repairs the latest failure first. Nothing fails while the network is down.
    one,
    /// Every component fails and is mended on its own, whatever the network does.
    each
  };

  Rate rate;
  Repairers repairers = Repairers::one;
};

}  // namespace fddisim::network
