#pragma once

#include <map>
#include <vector>

#include "analysis/reliability/monte_carlo/proportion.hpp"
#include "analysis/reliability/types.hpp"
#include "models/network/structure_function.hpp"

// A dead component is critical if mending it alone would make a broken network work. A twin would
// then have saved the network, unless it was dead too.

namespace fddisim::reliability {

/// Trials of a monotone network with one goal, and how often each component was critical in them.
struct Criticality {
  HitCount trials;
  std::map<Component, double> critical = {};
  /// The searches that it took to find those components.
  double searches = 0;

  /// Adds `weight` to each component that is critical in one of the `broken` copies, and leaves
  /// `trials` alone. May throw OutOfTime.
  void add(network::StructureFunction& phi, std::vector<network::Copies> down,
           network::Copies broken, double weight, const TimeLimit& limit);
  Criticality& operator+=(const Criticality& other);
};

struct WeightedCriticality {
  double weight;
  const Criticality* found;
  /// The stratum was enumerated, and its figures are shares of one trial.
  bool known;
};

/// The share of the unreliability that doubling each component saves. Its interval joins the
/// unfavourable limits of the two parts of the unreliability, in which the component is critical
/// and in which it is not. Empty if the network never broke. May throw OutOfTime.
std::vector<Estimate> saves_from(std::span<const WeightedCriticality> strata, Chances chances,
                                 Probability confidence, const TimeLimit& limit);

}  // namespace fddisim::reliability
