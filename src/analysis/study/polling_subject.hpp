#pragma once

#include "analysis/estimators/settings.hpp"
#include "analysis/estimators/subject.hpp"
#include "models/polling/polling_ring.hpp"

namespace fddisim {

/// The engine that runs a polling ring. The vector engine can run every one.
constexpr Engine polling_engine(Engine wanted) {
  return wanted == Engine::event ? Engine::event : Engine::vector;
}

/// A stable polling ring, made ready for the estimators. Its weighted wait is the left side of the
/// pseudo-conservation law, where that applies.
Subject polling_subject(const PollingRing& ring, Engine engine);

}  // namespace fddisim
