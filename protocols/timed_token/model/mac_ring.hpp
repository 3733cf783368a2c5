#pragma once

#include "models/running/recovering_ring.hpp"
#include "protocols/timed_token/model/state.hpp"

namespace fddisim {

/// The FDDI MAC on the event kernel.
using MacRing = RecoveringRing<mac::State>;
extern template class RecoveringRing<mac::State>;

static_assert(Ring<MacRing>);

}  // namespace fddisim
