#pragma once

#include "analysis/study/experiment.hpp"
#include "config/field.hpp"

namespace fddisim::config {

/// Reads the ring, the traffic and the faults of a timed-token study into a point that has its
/// settings. Throws InputError for a ring that breaks a rule of the protocol.
void read_timed_token(const Field& root, Point& point);

}  // namespace fddisim::config
