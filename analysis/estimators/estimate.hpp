#pragma once

#include <span>
#include <string_view>
#include "analysis/estimators/findings.hpp"
#include "analysis/sampling/job.hpp"

namespace fddisim {

/// One value of `estimator.method`.
struct Estimator {
  Method method;
  /// What it does, for the help of that key.
  std::string_view summary;
  /// The optional keys of the section `estimator` that it uses, with spaces between them.
  std::string_view keys;
  /// Whether it can work on a ring, and the warning to give if it cannot.
  bool (*applies)(const SimulationModel&);
  std::string_view objection;
  /// Runs a job whose warm-up has been chosen.
  Findings (*run)(Job&);
};

/// All estimators, in the order of Method.
std::span<const Estimator> estimators();

/// Runs a fresh job by the estimator that its settings name. One that does not apply to the ring
/// gives way to direct simulation, with a warning.
Findings estimate(Job& job);

}  // namespace fddisim
