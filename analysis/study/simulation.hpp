#pragma once

#include <string>
#include <vector>

#include "analysis/sampling/job.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

struct Simulation {
  Outcome outcome;
  bool converged;
  bool answered;
  /// False if the queues had not settled: time ran out first, or they are `growing`.
  bool warm;
  /// The estimator's warnings.
  std::vector<std::string> warnings;
  /// Fewer frames left the queues than were offered. One of the warnings says so.
  bool growing = false;
  /// Indexed by MeasureId.
  std::vector<Finding> findings = {};
};

/// Runs a job on the point's ring, and puts what it finds into the terms of the study. If fewer
/// frames leave the queues than are offered, it runs the job again with a longer warm-up.
Simulation simulate(const Point& point, Job& job);

/// Holds a run against the closed forms of its protocol. A run too short to be trusted gets no
/// checks.
std::vector<Check> cross_checks(const RingModel& ring, const Job& job, const Findings& found);

/// The measure behind each of Outcome::misses, and then behind each of their stations, in order.
std::vector<MeasureId> reported_misses(const Point& point, const Measures& measures);

}  // namespace fddisim
