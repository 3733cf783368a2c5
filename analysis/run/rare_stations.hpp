#pragma once

#include "analysis/run/trials.hpp"

namespace fddisim {

/// Gives their precision to the stations that miss far less often than the rest of their flow.
///
/// A run steers towards its flows' likeliest misses, and only bounds such stations. So the point is
/// run again with deadlines at those stations alone, until none is left.
void refine_rare_stations(const Point& point, Trials& trials, PointResult& result);

}  // namespace fddisim
