#pragma once

#include "analysis/reliability/study/solution.hpp"

namespace fddisim::reliability {

/// The Birnbaum importance of each component by its definition, with two evaluations for each.
/// `alike`, if it is given, has for each component the first one that is known to be as important.
/// May throw OutOfTime.
std::vector<double> importance_by(const Formula& formula, Chances chances, const TimeLimit& limit,
                                  std::span<const Component> alike = {});

/// The exact formulas for one goal of a network.
struct GoalFormulas {
  double weight;
  Formula reliability;
  Importance importance;
};

/// The formulas for each goal, by the engine or by the closed form, whichever is cheaper. Empty if
/// there are none, or if the importances would cost over `most_work` operations of a few
/// nanoseconds. This and the formulas may throw OutOfTime. `solution` must outlive them.
std::vector<GoalFormulas> goal_formulas(const network::Network& network, const Structure& structure,
                                        const Solution& solution, double most_work,
                                        const TimeLimit& limit);

}  // namespace fddisim::reliability
