#pragma once

#include "analysis/reliability/types.hpp"

// After Malinowski, "Double Ring with Redundant Nodes - a Model of Highly Reliable Ring Network".
// Both formulas multiply transition matrices, in time linear in the modules.

namespace fddisim::reliability {

Chance closed_form(const network::Drrn& drrn, Chances chances);

/// The paper's sum, which also counts data that comes back only to a dead node.
Chance published_form(const network::Drrn& drrn, Chances chances);

}  // namespace fddisim::reliability
