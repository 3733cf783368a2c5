#pragma once

#include "analysis/study/experiment.hpp"
#include "config/field.hpp"

namespace fddisim::config {

/// Implements Protocol::read. It also refuses a ring that breaks a rule of the protocol.
RingPtr read_timed_token(const Field& root, Point& point);

}  // namespace fddisim::config
