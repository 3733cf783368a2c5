#pragma once

#include <string>

#include "analysis/study/results.hpp"

namespace fddisim {

/// Names the figure that is furthest from its precision, and the cause that adds most to its width.
/// It starts with a full stop, to follow a sentence; empty if every figure is precise.
std::string bottleneck_text(const Settings& settings, const Outcome& outcome,
                            std::span<const int> station_numbers);

}  // namespace fddisim
