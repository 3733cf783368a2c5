#pragma once

#include <string>
#include <vector>

#include "analysis/estimators/job.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

struct Simulation {
  Outcome outcome;
  bool converged;
  bool answered;
  /// False if the queues had not settled: time ran out first, or they are `growing`.
  bool warm;
  /// Those of the method.
  std::vector<std::string> warnings;
  /// Fewer frames left the queues than were offered. One of the warnings says so.
  bool growing = false;
};

/// Runs a job on the point's ring, and puts what it finds into the terms of the study. If fewer
/// frames leave the queues than are offered, it runs the job again with a longer warm-up.
Simulation simulate(const Point& point, Job& job);

/// The measure behind each of Outcome::misses.
std::vector<MeasureId> reported_misses(const Point& point, const Measures& measures);

}  // namespace fddisim
