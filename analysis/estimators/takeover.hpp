#pragma once

#include <optional>
#include <vector>

#include "analysis/estimators/stopping.hpp"
#include "analysis/estimators/strata.hpp"

// When splitting takes over from the plain streams, and how deep it must climb.

namespace fddisim {

/// A design with more splitting, and what one of its tasks will cost at least.
struct Proposal {
  Design design;
  Seconds cost{0};
  /// What the plain streams would cost instead.
  Seconds cost_of_waiting{0};
};

/// Proposes more splitting if a plain stream would take longer than that to make a target precise.
std::optional<Proposal> propose_splitting(const Job& job, const Strata& strata,
                                          const TargetStatus& status);

/// For each chance of token loss, the share of frames that is too small to matter, so that
/// splitting need look no further. `status` is null before the first estimates.
std::vector<double> depths_needed(const Job& job, const Design& design, const TargetStatus* status);

/// Whether more of the same splitting is no use to some target: its bound lies too high, or the
/// ensembles do not get to where the pilots went.
bool splitting_is_stuck(const Job& job, const Strata& strata, const TargetStatus& status);

}  // namespace fddisim
