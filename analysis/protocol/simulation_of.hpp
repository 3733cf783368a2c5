#pragma once

#include "analysis/protocol/ring_model.hpp"
#include "analysis/protocol/scales.hpp"

namespace fddisim {

/// All that estimators need of a stable ring on the event engine, with a measure for each counter.
/// A protocol's `simulation` starts from this, and corrects what it knows better: above all
/// `costs`, which are those of a ring that makes every pass.
SimulationModel simulation_of(const RingModel& ring, const RingFactory& factory,
                              const RingSummary& summary);

}  // namespace fddisim
