#pragma once

#include "models/traffic.hpp"

namespace fddisim {

/// A source, in the form in which its arrivals are drawn.
struct ArrivalLaw {
  enum class Kind {
    poisson,
    /// Poisson arrivals in bursts whose on and off times are exponential.
    interrupted_poisson,
    /// Any other gaps, with a random phase.
    renewal,
    /// A constant gap with a given phase.
    clocked,
    /// Any other bursts.
    bursts,
    replay,
    saturated
  };

  /// The gaps of an interrupted Poisson process are independent, and mix two exponentials (Kuczura,
  /// "The interrupted Poisson process as an overflow process"). Rates are for each second.
  struct Mixture {
    double fast_rate = 0;
    double slow_rate = 0;
    double fast_chance = 0;
    /// A gap this old is nearly sure to be a slow one.
    Ticks lull{0};

    /// That a gap which has lasted so long is a fast one.
    [[nodiscard]] double fast_chance_at(Seconds age) const;
  };

  explicit ArrivalLaw(Source described);

  /// How often, in a second, it does something that its last frames did not lead one to expect:
  /// a message, or the start of a burst.
  [[nodiscard]] double start_rate() const;

  Source source;
  Kind kind;
  Mixture gaps;
};

}  // namespace fddisim
