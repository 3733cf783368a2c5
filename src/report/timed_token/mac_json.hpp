#pragma once

#include "analysis/study/results.hpp"
#include "report/json_parts.hpp"

namespace fddisim::report {

/// Adds the timed-token figures to a point that has its common ones.
void add_mac(const MacOutcome& mac, Json& point);

/// The rules and the guarantees, for `check`.
Json from_design(const TimedTokenRing& ring);

}  // namespace fddisim::report
