#pragma once

#include <cstddef>
#include <optional>

#include "protocols/polling/model/polling_ring.hpp"

namespace fddisim {

/// A bound on the wait of a flow's frames, in a ring that has lost its token at most `losses` times
/// since it was last undisturbed. There is one if every visit is limited and every time bounded,
/// and the flow's stations have only sources that are saturated or slower than the bound.
std::optional<Seconds> worst_wait(const PollingRing& ring, std::size_t flow, int losses);

}  // namespace fddisim
