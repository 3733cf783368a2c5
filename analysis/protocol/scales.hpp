#pragma once

#include <chrono>
#include <vector>

#include "analysis/queueing/capacity.hpp"
#include "analysis/sampling/simulation_model.hpp"
#include "models/faults.hpp"

// What estimators need to know of a stable ring before they run it.

namespace fddisim {

/// The unit in which the nominal costs of an engine's work are written.
using Nanoseconds = std::chrono::duration<double, std::nano>;

/// The few figures of a ring, of any protocol, from which its Scales follow.
struct RingSummary {
  int stations;
  const std::vector<Flow>& flows;
  /// The long-run means, counting only frames that are not dropped.
  Throughput flowing;
  /// The offered load, as a share of the line rate.
  double offered;
  Distribution switchover;
  Distribution recovery;
};

Scales scales_of(const RingSummary& ring);

/// E[X^2] / E[X]: the mean length of the interval that covers a random instant. 0 if X is always 0.
Seconds length_biased_mean(const Distribution& time);

/// Marks the rarest kind of fault as the rare loss if it is rare, since it may be the one that
/// causes the misses.
void allow_for_rare_faults(const FaultMix& faults, Scales& scales);

/// Whether a source is neither memoryless nor saturated.
bool has_phases(const std::vector<Flow>& flows);

}  // namespace fddisim
