#pragma once

#include "analysis/estimators/findings.hpp"
#include "analysis/statistics/moments.hpp"

namespace fddisim {

/// The published formulas for the best allocation and the speed-up. The moments are those of misses
/// (x) and frames (y) in single batches. `affected_weight` is the share of passes that follow a
/// loss. If nothing varies, the best allocation is that share and the speed-ups are NaN.
Gain injection_gain(const Moments& affected, const Moments& error_free, double affected_weight,
                    Probability confidence);

}  // namespace fddisim
