#pragma once

#include "analysis/estimators/settings.hpp"
#include "analysis/estimators/subject.hpp"
#include "models/polling/polling_ring.hpp"

namespace fddisim {

/// A stable polling ring, made ready for the estimators. Its weighted wait is the left side of the
/// pseudo-conservation law, where that applies. `engine` is one that can run it.
Subject polling_subject(const PollingRing& ring, Engine engine);

/// For a ring that suits both. The costs are nominal, so the choice is the same on every machine.
Engine faster_engine(const PollingRing& ring);

}  // namespace fddisim
