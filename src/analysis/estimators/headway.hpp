#pragma once

#include <functional>

#include "analysis/statistics/ratio.hpp"
#include "sim/time.hpp"

namespace fddisim {

/// How an estimation stands after a round.
struct Headway {
  /// The least precise so far.
  Estimate estimate;
  /// The wall-clock time that it is likely to need still.
  Seconds time_left;
};

using OnRound = std::function<void(const Headway&)>;

}  // namespace fddisim
