#pragma once

#include <cstddef>

#include "models/probe.hpp"
#include "models/ring_event.hpp"
#include "models/tally.hpp"

namespace fddisim {

/// Where a ring writes down what happens.
struct Records {
  TallyRow row;
  /// The observer and the probe may be null.
  const Observer* observer = nullptr;
  Probe* probe = nullptr;
  /// What the misses that are written down now are put down to, if the layout has `causes`.
  Cause cause = Cause::queueing;

  void note(const RingEvent& event) const {
    if (observer != nullptr) [[unlikely]] {
      // With a copy here, the compiler builds the event only when someone is watching.
      const RingEvent copy = event;
      (*observer)(copy);
    }
  }

  void note_fate(const FrameFate& fate) const {
    if (probe != nullptr) {
      FrameFate copy = fate;
      copy.cause = cause;
      probe->fates.push_back(copy);
    }
  }

  void note_part(Ticks time, std::size_t part, bool down) const {
    note({.kind = down ? events::part_fails : events::part_repaired,
          .time = time,
          .station = RingEvent::nobody,
          .number = part});
  }
};

}  // namespace fddisim
