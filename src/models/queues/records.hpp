#pragma once

#include <cstddef>

#include "models/probe.hpp"
#include "models/ring_event.hpp"
#include "models/tally.hpp"

namespace fddisim {

/// Where a ring writes down what happens.
struct Records {
  TallyRow row;
  /// These two may be null.
  const Observer* observer = nullptr;
  Probe* probe = nullptr;

  void note(const RingEvent& event) const {
    if (observer != nullptr) [[unlikely]] {
      // With a copy here, the compiler builds the event only when someone is watching.
      const RingEvent copy = event;
      (*observer)(copy);
    }
  }

  void note_fate(const Fate& fate) const {
    if (probe != nullptr) {
      const Fate copy = fate;
      probe->fates.push_back(copy);
    }
  }

  void note_part(Ticks time, std::size_t part, bool down) const {
    note({.kind = down ? RingEvent::Kind::part_fails : RingEvent::Kind::part_repaired,
          .time = time,
          .station = RingEvent::nobody,
          .number = part});
  }
};

}  // namespace fddisim
