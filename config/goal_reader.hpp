#pragma once

#include "analysis/sampling/settings.hpp"
#include "config/field.hpp"

namespace fddisim::config {

/// The keys of `estimator` that every kind of study has: precision, confidence and max_time.
Settings read_goal(const Field& section);

}  // namespace fddisim::config
