#pragma once

#include <vector>

#include "analysis/study/results.hpp"
#include "report/page/page.hpp"

namespace fddisim::report::page {

/// Draws the ring of the point that the answer speaks of, with each station's load and misses.
void draw_ring(const std::vector<PointResult>& points, Page& page);

/// Plots what `find` has tried and found, and the percentiles of the wait.
void draw_questions(const std::vector<PointResult>& points, Page& page);

}  // namespace fddisim::report::page
