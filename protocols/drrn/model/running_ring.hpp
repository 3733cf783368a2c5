#pragma once

#include "models/running/recovering_ring.hpp"
#include "protocols/drrn/model/state.hpp"

namespace fddisim {

/// A DRRN on the event kernel.
using RunningDrrn = RecoveringRing<drrn::State>;
extern template class RecoveringRing<drrn::State>;

static_assert(Ring<RunningDrrn>);

}  // namespace fddisim
