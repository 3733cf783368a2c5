#pragma once

#include "analysis/study/experiment.hpp"
#include "config/field.hpp"

namespace fddisim::config {

/// The keys of `estimator` that every kind of study has: precision, confidence and max_time.
Settings read_goal(const Field& section);

/// Turns the settings of one point into typed values. Its keys must have been checked, and its
/// defaults added. Throws InputError.
Point read_point(const Node& settings);

}  // namespace fddisim::config
