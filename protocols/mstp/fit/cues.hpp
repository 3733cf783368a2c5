#pragma once

#include <vector>

#include "protocols/mstp/fit/stamps.hpp"

namespace fddisim::mstp::fit {

/// Sets each frame's `cue`. That follows from the frame before it, since a coarse clock hides too
/// much of the silence between them.
void mark_cues(std::vector<Frame>& frames, const Stamps& stamps);

}  // namespace fddisim::mstp::fit
