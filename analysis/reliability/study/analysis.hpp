#pragma once

#include "analysis/reliability/study/solution.hpp"

namespace fddisim::reliability {

/// All that formulas and the exact engine have found of a point.
struct Analysis {
  /// The result with a place for every figure, but nothing simulated, and no checks.
  NetworkResult result;
  /// A closed form's unreliability by the exact engine, for as many moments as there was time for.
  std::vector<double> by_engine = {};
  /// The formula for the unavailability left the range of a double.
  bool beyond_formula = false;
  /// What the time limit cut off, such as "the MTTF".
  std::vector<std::string> unfinished = {};
  /// There may be something to save by spares, and only a simulation can tell.
  bool spares_left = false;
};

/// Works out the quick figures first. Those that the limit cuts off stay empty.
Analysis analyse(const NetworkPoint& point, const Structure& structure, const Solution& solution,
                 const TimeLimit& limit);

/// Such as "the MTTF and 2 more".
std::string first_and_more(const std::string& first, std::size_t count);

}  // namespace fddisim::reliability
