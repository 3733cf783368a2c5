#pragma once

#include "analysis/reliability/vocabulary.hpp"

// After Malinowski, "Double Ring with Redundant Nodes - a Model of Highly Reliable Ring Network".
// Both take time linear in the modules.

namespace fddisim::reliability {

Chance closed_form(const network::Drrn& drrn, Chances chances);

/// The paper's sum, which also counts data that comes back only to a dead node.
Chance published_form(const network::Drrn& drrn, Chances chances);

}  // namespace fddisim::reliability
