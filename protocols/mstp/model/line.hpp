#pragma once

#include "protocols/mstp/model/state.hpp"

// The shared line: what happens next on it, and who hears what.

namespace fddisim::mstp {

struct NextEvent {
  enum class Kind { frame_ends, action, time_out, expiry, fault, silence };

  Ticks time;
  Kind kind;
  /// A place in the line, or a device.
  int index = 0;
};

/// The next thing that happens. On a bus where no manager is on, that is a `silence` now and then.
NextEvent next_event(const State& state);

/// Takes a frame off the line. If the line is then silent, the devices hear what was on it.
void end_frame(State& state, int index);

}  // namespace fddisim::mstp
