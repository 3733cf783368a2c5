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
  /// "The interrupted Poisson process as an overflow process"). Rates are per second.
  struct Mixture {
    double fast_rate = 0;
    double slow_rate = 0;
    double fast_chance = 0;
    /// A gap this old is nearly sure to be a slow one.
    Ticks lull{0};

    /// The chance that a gap which has lasted for `age` is a fast one.
    [[nodiscard]] double fast_chance_at(Seconds age) const;
  };

  explicit ArrivalLaw(Source described);

  /// The rate per second of events that the source's last frames do not predict: messages, or the
  /// starts of bursts.
  [[nodiscard]] double start_rate() const;

  Source source;
  Kind kind;
  Mixture gaps;
};

}  // namespace fddisim
