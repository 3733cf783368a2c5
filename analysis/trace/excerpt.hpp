#pragma once

#include <vector>

#include "analysis/trace/trace.hpp"

// Turns what a watched ring has told into a trace.

namespace fddisim {

/// A ring as it is at the end of a trace. It has nothing left to do before then.
struct RingEnd {
  const QueueLayout* layout;
  Queues queues;
  /// Its totals since time 0.
  Tally tally;
  /// The end on the ring's own clock, and how far the trace's clock is ahead of that.
  Ticks time;
  Ticks lag{0};
};

/// A trace of the point's ring with nothing in it yet.
Trace blank_trace(const Point& point);

/// Gives a trace its end, its accounts, its counters, and those of the `told` events that lie at or
/// after its start. Each flow's arrivals are the sum of the rest of its account.
void close_trace(Trace& trace, std::vector<RingEvent> told, RingEnd end);

/// The trace of what led up to a miss, which is among the `told` events.
Trace trace_of_miss(const Point& point, const RingEvent& miss, std::vector<RingEvent> told,
                    RingEnd end);

}  // namespace fddisim
