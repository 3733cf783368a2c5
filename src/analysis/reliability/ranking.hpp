#pragma once

#include "analysis/reliability/solution.hpp"

namespace fddisim::reliability {

/// The components that can fail, by Birnbaum importance: how much likelier the network is to work
/// with the component than without it. Empty if there is no exact way, or no quick one. May
/// throw OutOfTime.
std::vector<Importance> rank_components(const NetworkPoint& point, const Solution& solution,
                                        Chances chances, const TimeLimit& limit);

}  // namespace fddisim::reliability
