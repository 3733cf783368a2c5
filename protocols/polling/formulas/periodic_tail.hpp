#pragma once

#include <optional>

#include "analysis/queueing/tail_figure.hpp"
#include "protocols/polling/model/polling_ring.hpp"

namespace fddisim {

/// The tail of the wait in a ring of one 1-limited station with equal periodic sources at random
/// phases, constant times and no losses. Returns nothing for any other ring.
///
/// The wait is that of an nD/D/1 queue that serves a frame and a switch-over together, plus a
/// uniform share of a switch-over (Roberts and Virtamo, "The superposition of periodic cell arrival
/// streams in an ATM multiplexer").
std::optional<ExactTail> periodic_tail(const PollingRing& ring, Ticks deadline, WorkBudget& budget);

}  // namespace fddisim
