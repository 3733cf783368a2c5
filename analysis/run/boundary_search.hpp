#pragma once

#include "analysis/run/trials.hpp"

namespace fddisim {

/// Answers `find`. The result has the figures of the trial that is nearest to the value found. If
/// the point asks for more than its requirements, `answer` is called to run all that at this value.
PointResult search_boundary(const Point& point, Trials& trials,
                            PointResult (*answer)(const Point&, Trials&));

}  // namespace fddisim
