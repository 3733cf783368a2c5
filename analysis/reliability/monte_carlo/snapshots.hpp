#pragma once

#include "analysis/reliability/monte_carlo/effort.hpp"
#include "analysis/reliability/types.hpp"
#include "models/network/structure_function.hpp"

namespace fddisim::reliability {

/// The unreliability, by failing components at random and searching what is left.
///
/// Trials are stratified by their numbers of failures, so that rare numbers are tried as often as
/// they matter. Where a stratum's fatal sets are too scarce to come up by chance, every set of it
/// is tried if the budget allows. Otherwise the interval stays wide enough to hold them.
Simulated simulate_unreliability(const network::StructureFunction& phi, Chances chances,
                                 const Effort& effort);

/// The share of the unreliability that doubling each component saves, from trials of the same kind.
/// The network must be monotone, with one goal. Empty if it never broke, or time ran out.
std::vector<Estimate> simulate_saves(const network::StructureFunction& phi, Chances chances,
                                     const Effort& effort);

}  // namespace fddisim::reliability
