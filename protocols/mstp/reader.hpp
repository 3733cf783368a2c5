#pragma once

#include "analysis/study/experiment.hpp"
#include "config/field.hpp"

namespace fddisim::mstp {

/// See config::Protocol::read.
RingPtr read_bus(const config::Field& root, Point& point);

}  // namespace fddisim::mstp
