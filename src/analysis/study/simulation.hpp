#pragma once

#include <string>
#include <vector>

#include "analysis/estimators/job.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

struct Simulation {
  Outcome outcome;
  bool converged;
  /// False if time ran out before the queues had settled.
  bool warm;
  /// Those of the method.
  std::vector<std::string> warnings;
};

/// Runs a job on the point's ring, and puts what it finds into the terms of the study.
Simulation simulate(const Point& point, Job& job);

/// The measure behind each of Outcome::misses.
std::vector<MeasureId> reported_misses(const Point& point, const Measures& measures);

}  // namespace fddisim
