#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/trace/trace.hpp"

// A trace as a story for a reader who is new to the protocol.

namespace fddisim::report {

/// The frame whose miss a trace is about.
struct MissedFrame {
  /// The event that makes it a miss.
  RingEvent miss;
  /// The event with which it left its queue.
  RingEvent departure;
  Ticks deadline;

  [[nodiscard]] Ticks arrival() const { return departure.time - departure.wait; }
};

/// The miss that was searched for, or else the trace's first.
std::optional<MissedFrame> missed_frame_of(const Trace& trace);

struct Step {
  /// The key steps are faults, the first event of each kind in a recovery, and what happens to the
  /// missed frame.
  enum class Rank : std::uint8_t { plain, key, missed_frame };

  Ticks time;
  /// RingEvent::nobody if it concerns the whole ring.
  int station;
  Rank rank;
  /// One or more sentences of plain text, on one line.
  std::string text;
};

/// A step for each event, in order of time. A long run of unused tokens is one step.
std::vector<Step> steps_of(const Trace& trace);

}  // namespace fddisim::report
