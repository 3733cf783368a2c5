#pragma once

#include <cstddef>
#include <optional>

#include "analysis/queueing/throughput.hpp"
#include "models/drrn/drrn_ring.hpp"

// A DRRN serves its stations as a 1-limited polling ring would, if each frame took as long as its
// lap.

namespace fddisim {

/// One of its passes is a visit of a free token. The faults in a frame's lap lengthen that frame by
/// their mean outage.
PollingRing as_polling(const DrrnRing& ring, Probability token_fault);

/// Roughly, after a fault.
Distribution outage_law(const DrrnRing& ring);

Capacity capacity(const DrrnRing& ring, Probability token_fault);

/// As for the polling ring, if the faults only lose the token or its copies.
std::optional<Seconds> worst_wait(const DrrnRing& ring, std::size_t flow, int losses);

}  // namespace fddisim
