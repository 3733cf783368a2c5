#pragma once

#include <cstddef>
#include <vector>

#include "protocols/mstp/fit/capture.hpp"

/// How far the recorder's time stamps can be trusted.
namespace fddisim::mstp::fit {

struct Stamps {
  /// The time between the bursts of a recorder that stamps a great many frames at once; else 0.
  Seconds burst{};
  std::size_t backwards = 0;
  std::size_t jumps = 0;
};

/// Takes the jumps of the clock out of the gaps, and sets each frame's `time`. Small steps back
/// stay, since they make up for stamps that were late.
Stamps mend_stamps(std::vector<Frame>& frames);

/// The step of a clock that is too coarse to tell one frame from the next; 0 for a finer one.
Seconds coarse_tick(const std::vector<Frame>& frames, const Stamps& stamps, double bits_per_second);

}  // namespace fddisim::mstp::fit
