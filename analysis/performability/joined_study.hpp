#pragma once

#include "analysis/study/simulation.hpp"

namespace fddisim {

/// Estimates the misses of a ring whose hardware can fail, from all causes together. `job` is that
/// of the undamaged ring.
///
/// Each group of lasting configurations counts by its probability, and each change of the hardware
/// by its rate. With method `direct`, parts fail and are repaired in the running rings instead.
Simulation simulate_joined(const Point& point, const Job& job);

}  // namespace fddisim
