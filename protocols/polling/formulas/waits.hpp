#pragma once

#include <optional>
#include <vector>

#include "protocols/polling/model/polling_ring.hpp"
#include "sim/probability.hpp"

// Exact results for the waits in a stable polling ring that loses no tokens and has only Poisson
// sources. Each function returns nothing for a ring that it does not fit.

namespace fddisim {

/// A ring without losses that behaves like this one. There is one if a lost token turns up at the
/// next station, which makes the loss a longer switch-over; its mean and variance are exact, and
/// those are all that the formulas for mean waits need.
std::optional<PollingRing> losses_as_switchovers(const PollingRing& ring);

/// The pseudo-conservation law: the sum over stations of weight * rate * mean wait is `total`.
struct ConservationLaw {
  /// The weight of each station, in seconds.
  std::vector<double> weights;
  Seconds total;
};

/// The conservation law for any mix of 1-limited, gated and exhaustive stations, however uneven.
std::optional<ConservationLaw> conservation_law(const PollingRing& ring);

/// The mean wait in a ring whose stations are all alike, and 1-limited, gated or exhaustive
/// (Takagi, "Analysis of Polling Systems").
std::optional<Seconds> symmetric_mean_wait(const PollingRing& ring);

/// The chance that a wait exceeds `deadline`, for one 1-limited station with constant frames and
/// switch-overs. Keeps its digits at any depth.
std::optional<Probability> one_station_tail(const PollingRing& ring, Ticks deadline);

}  // namespace fddisim
