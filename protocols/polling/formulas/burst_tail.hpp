#pragma once

#include <optional>

#include "analysis/queueing/tail_figure.hpp"
#include "protocols/polling/model/polling_ring.hpp"

namespace fddisim {

/// The tail of the wait in a ring of one exhaustive station with one on-off Poisson source, no
/// losses, and all times exponential. Returns nothing for any other ring.
///
/// It is a GI/M/1 queue with vacations, whose wait is the GI/M/1 wait plus an independent
/// switch-over (Tian, Zhang and Cao, "The GI/M/1 queue with exponential vacations").
std::optional<ExactTail> burst_tail(const PollingRing& ring, Ticks deadline);

}  // namespace fddisim
