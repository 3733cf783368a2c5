#pragma once

#include <cstddef>
#include <optional>

#include "protocols/drrn/model/drrn_ring.hpp"
#include "protocols/polling/formulas/throughput.hpp"

// A DRRN serves its stations as a 1-limited polling ring would, if each frame took as long as its
// lap.

namespace fddisim {

/// The equivalent polling ring, in which a pass is a visit of a free token. The faults in a frame's
/// lap lengthen that frame by their mean outage.
PollingRing as_polling(const DrrnRing& ring, Probability token_loss);

/// The approximate distribution of the outage after a fault.
Distribution outage_law(const DrrnRing& ring);

Capacity capacity(const DrrnRing& ring, Probability token_loss);

/// The polling ring's bound on a flow's wait. With `losses` > 0 there is one only if faults do no
/// more than lose the token or its copies.
std::optional<Seconds> worst_wait(const DrrnRing& ring, std::size_t flow, int losses);

}  // namespace fddisim
