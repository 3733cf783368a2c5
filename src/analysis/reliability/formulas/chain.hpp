#pragma once

#include <vector>

#include "analysis/reliability/vocabulary.hpp"

namespace fddisim::reliability {

/// The Markov chain of a network that is described by its number of faults alone (Smith and
/// Trivedi, "Dependability evaluation of a class of multi-loop topologies for local area
/// networks").
struct Chain {
  struct State {
    /// To the state with one more fault; 0 in the last.
    Rate on;
    /// To the failure of the network.
    Rate fail;
  };

  std::vector<State> states;

  /// Infinite if the network may last for ever.
  [[nodiscard]] Hours mttf() const;
  /// In the long run, with one repairer.
  [[nodiscard]] double unavailability(Rate repair) const;
};

}  // namespace fddisim::reliability
