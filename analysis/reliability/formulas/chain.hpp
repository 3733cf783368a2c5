#pragma once

#include <vector>

#include "analysis/reliability/types.hpp"

namespace fddisim::reliability {

/// The Markov chain of a network that is described by its number of faults alone (Smith and
/// Trivedi, "Dependability evaluation of a class of multi-loop topologies for local area
/// networks").
struct Chain {
  struct State {
    /// The rate to the state with one more fault; 0 in the last state.
    Rate on;
    /// The rate to the failure of the network.
    Rate fail;
  };

  std::vector<State> states;

  /// The mean time to failure (MTTF), without repair. Infinite if the network may last for ever.
  [[nodiscard]] Hours mttf() const;
  /// The steady-state share of time that the network is down, with one repairer.
  [[nodiscard]] double unavailability(Rate repair) const;
};

}  // namespace fddisim::reliability
