#pragma once

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "analysis/reliability/formulas/rings.hpp"

// After Smith and Trivedi, "Dependability evaluation of a class of multi-loop topologies for local
// area networks". All links are alike here, and so are all nodes.

namespace fddisim::reliability {

/// How the chance is found that a link's failure is fatal: by counting, or for large networks by
/// an approximation or one of two bounds.
enum class FlbhScheme { exact, approx, worst, best };
inline constexpr std::array<std::string_view, 4> scheme_names = {"exact", "approx", "worst",
                                                                 "best"};

/// The chance that the network survives its first, second, ... link failure, given that it survived
/// those before. `down` is the paper's F. The last of the N + 1 is always fatal.
using Survival = std::vector<Chance>;

/// The exact survival chances, from the numbers of tolerable sets of 0, 1, ..., N dead links.
Survival counted_survival(std::span<const double> tolerable_sets);

/// The schemes treat this many first failures exactly. A formula gives them if the hop is longer.
inline constexpr std::size_t exact_failures = 4;

/// The survival chances by a scheme, for a network whose nodes are the square of its hop. `counted`
/// is needed where the hop is no longer than `exact_failures`.
Survival scheme_survival(const network::Flbh& flbh, FlbhScheme scheme, const Survival& counted);

Chance closed_form(const network::Flbh& flbh, const Survival& survival, Chances chances);

/// The Markov chain whose state is the number of dead links.
Chain chain_of(const network::Flbh& flbh, const Survival& survival, FailureRates rates);

}  // namespace fddisim::reliability
