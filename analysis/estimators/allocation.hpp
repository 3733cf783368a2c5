#pragma once

#include <span>
#include <vector>

#include "analysis/estimators/stopping.hpp"
#include "analysis/sampling/stream.hpp"

namespace fddisim {

/// Shares the next round among streams, which are the strata of each of the status's targets.
/// Returns by what factor each should grow.
///
/// Effort goes in small lots to whichever stream narrows an unfinished target's interval the most.
/// With many hits that leads to effort in proportion to weight x standard deviation / sqrt(cost),
/// and it also serves a stratum that has seen nothing yet.
std::vector<double> allocate(const Settings& settings, const TargetStatus& status,
                             std::span<Stream* const> streams);

/// The factor by which a stratum must grow so that neither its noise nor its allowance takes more
/// than half of the square of `half_width_wanted`.
double growth_needed(const Ratio::Part& stratum, double half_width_wanted);

}  // namespace fddisim
