#pragma once

#include "models/drrn/state.hpp"
#include "models/recovering_ring.hpp"

namespace fddisim {

/// A DRRN on the event kernel.
using RunningDrrn = RecoveringRing<drrn::State>;
extern template class RecoveringRing<drrn::State>;

static_assert(Ring<RunningDrrn>);

}  // namespace fddisim
