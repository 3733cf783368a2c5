#pragma once

#include <vector>

#include "analysis/study/experiment.hpp"
#include "config/field.hpp"
#include "config/ring/medium.hpp"

namespace fddisim::config {

/// Reads `traffic` and `deadline`. Returns the flows, without those of load 0, and sets what a
/// point says of them.
std::vector<Flow> read_traffic(const Field& root, const Medium& medium, Point& point);

}  // namespace fddisim::config
