#pragma once

#include <string>
#include <vector>

#include "protocols/mstp/fit/capture.hpp"

namespace fddisim::mstp::fit {

struct LineRate {
  double bits_per_second;
  /// How it was found, for a comment.
  std::string basis;
};

/// Whether the capture lasts long enough for its frames at this rate.
bool frames_fit(const std::vector<Frame>& frames, double bits_per_second);

/// One of the standard rates, as no capture states its own. The frames must have their cues.
LineRate find_line_rate(const std::vector<Frame>& frames);

}  // namespace fddisim::mstp::fit
