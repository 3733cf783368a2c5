#pragma once

#include "config/field.hpp"
#include "models/faults.hpp"
#include "models/hardware.hpp"

namespace fddisim::config {

/// The chance of something that must not be certain.
Probability read_chance(const Field& field);

/// What faults can strike.
struct FaultTarget {
  int stations;
  Ticks ttrt;
  /// May be null.
  const Hardware* hardware;
};

/// The section `faults` of a timed-token ring or a DRRN, with its script.
MacFaults read_mac_faults(const Field& root, const FaultTarget& target);

}  // namespace fddisim::config
