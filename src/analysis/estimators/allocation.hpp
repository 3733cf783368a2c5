#pragma once

#include <span>
#include <vector>

#include "analysis/estimators/stopping.hpp"

namespace fddisim {

/// What a stream has spent so far.
struct Spending {
  Seconds cost;
  Passes passes;
};

/// Shares the next round among streams, which are the strata of each of the standing's targets.
/// Returns by what factor each should grow.
///
/// Effort goes in small lots to whichever stream narrows an unfinished target's interval the most.
/// With many hits that leads to effort in proportion to weight x standard deviation / sqrt(cost),
/// and it also serves a stratum that has seen nothing yet.
std::vector<double> allocate(const Settings& settings, const Standing& standing,
                             std::span<const Spending> streams);

/// The factor by which a stratum would have to grow to be no obstacle to an arm of this length.
double growth_needed(const Ratio::Part& stratum, double arm_wanted);

}  // namespace fddisim
