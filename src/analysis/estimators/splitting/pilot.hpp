#pragma once

#include "analysis/estimators/splitting/steering.hpp"

namespace fddisim {

/// Improves a steering that knows only its quiet states, by pilot runs of growing depth.
void run_pilots(const SplittingPlan& plan, Steering& steering, StreamKey key);

}  // namespace fddisim
