#pragma once

#include "analysis/estimators/findings.hpp"
#include "analysis/estimators/strata.hpp"

namespace fddisim {

enum class Splitting { as_designed, where_it_pays };

/// Samples a design round by round until the job is done. This is direct simulation, strata by
/// number of losses and splitting alike; they differ only in their design.
///
/// With `where_it_pays`, a stream whose misses turn out too rare to count in good time is handed to
/// splitting, and sampling starts afresh.
Findings refine(Job& job, Design design, Splitting splitting);

}  // namespace fddisim
