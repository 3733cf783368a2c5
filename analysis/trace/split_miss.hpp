#pragma once

#include "analysis/trace/miss_search.hpp"

namespace fddisim {

/// Draws a miss from excursions of watched copies of the model's ring, by the weights that
/// splitting gives them. Misses that are much rarer than `negligible_per_second` are not climbed
/// to. `effort` scales the work, and the search's time may be used up to the share `time_share`.
DrawnMiss split_for_miss(const MissSearch& search, const SimulationModel& model, StreamKey key,
                         double negligible_per_second, double effort, double time_share);

}  // namespace fddisim
