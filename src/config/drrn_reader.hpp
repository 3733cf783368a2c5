#pragma once

#include "analysis/study/experiment.hpp"
#include "config/field.hpp"

namespace fddisim::config {

/// Reads the ring, traffic, faults and hardware of a DRRN into a point that has its settings.
void read_drrn_ring(const Field& root, Point& point);

}  // namespace fddisim::config
