#pragma once

#include "analysis/reliability/injection/effort.hpp"
#include "analysis/reliability/vocabulary.hpp"
#include "models/network/judge.hpp"

namespace fddisim::reliability {

/// The unreliability, by failing components at random and searching what is left.
///
/// Trials are stratified by their numbers of failures, so that rare numbers are tried as often as
/// they matter. Where a stratum's fatal sets are too scarce to come up by chance, every set of it
/// is tried if the budget allows. Otherwise the interval stays wide enough to hold them.
Simulated simulate_unreliability(const network::Judge& judge, Chances chances,
                                 const Effort& effort);

}  // namespace fddisim::reliability
