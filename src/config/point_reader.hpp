#pragma once

#include "analysis/study/experiment.hpp"
#include "config/node.hpp"

namespace fddisim::config {

/// Turns the settings of one point into typed values. Its keys must have been checked, and its
/// defaults added. Throws InputError.
Point read_point(const Node& settings);

}  // namespace fddisim::config
