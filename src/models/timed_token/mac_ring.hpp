#pragma once

#include "models/recovering_ring.hpp"
#include "models/timed_token/state.hpp"

namespace fddisim {

/// The FDDI MAC on the event kernel.
using MacRing = RecoveringRing<mac::State>;
extern template class RecoveringRing<mac::State>;

static_assert(Ring<MacRing>);

}  // namespace fddisim
