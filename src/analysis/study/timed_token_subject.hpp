#pragma once

#include "analysis/estimators/findings.hpp"
#include "analysis/estimators/subject.hpp"
#include "analysis/study/results.hpp"
#include "models/timed_token/timed_token_ring.hpp"

namespace fddisim {

/// A stable timed-token ring, made ready for the estimators. Its "token loss" is any fault in a
/// pass.
Subject timed_token_subject(const TimedTokenRing& ring);

/// What a run of that subject has found of the MAC itself.
MacOutcome mac_outcome(const TimedTokenRing& ring, const Measures& measures, const Findings& found,
                       const Peaks& peaks);

}  // namespace fddisim
