#pragma once

#include "analysis/study/results.hpp"

namespace fddisim {

/// What the estimator that ran has to say of its own work.
Metrics method_metrics(const Outcome& outcome);

}  // namespace fddisim
