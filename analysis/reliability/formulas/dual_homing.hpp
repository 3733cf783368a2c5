#pragma once

#include "analysis/reliability/types.hpp"

// After Nguyen, "Reliability Analysis for FDDI Dual Homing Networks".

namespace fddisim::reliability {

/// The exact reliability under the topology's policy, in time linear in the stations.
Chance closed_form(const network::DualHoming& homing, Chances chances);

/// Nguyen's Theorem 3, which fits neither policy exactly. The components of a kind must be alike.
Chance published_form(network::DualHoming homing, Chances chances);

/// An upper bound under any policy: the chance that every station has a usable span.
Chance drop_bound(const network::DualHoming& homing, Chances chances);

/// A tighter upper bound, for one pair with the components of each kind alike: the least of the
/// reliabilities with one kind perfect.
Chance one_pair_bound(const network::DualHoming& homing, Chances chances);

}  // namespace fddisim::reliability
