#pragma once

#include "analysis/estimators/subject.hpp"
#include "models/drrn/drrn_ring.hpp"

namespace fddisim {

/// Of a stable ring.
Subject drrn_subject(const DrrnRing& ring);

/// The mean time of a token pass, of which each frame adds a lap.
Seconds mean_pass_time(const DrrnRing& ring, Probability token_fault);

}  // namespace fddisim
