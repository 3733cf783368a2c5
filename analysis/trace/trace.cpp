#include "analysis/trace/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <exception>

#include "analysis/trace/traced_ring.hpp"
#include "analysis/trace/typical_miss.hpp"
#include "analysis/wording.hpp"
#include "sim/stopwatch.hpp"

namespace fddisim {
namespace {

/// Without a time to stop at, a trace goes on until it has shown two rotations and this many
/// frames. After scripted faults, it shows just the two rotations.
constexpr int frames_to_show = 30;
/// On a quiet ring it stops waiting for those frames after this many rotations.
constexpr int most_rotations_to_show = 100;

/// Thrown by an observer to leave a pass, which lasts as long as the token is missing. The ring is
/// of no use afterwards.
struct PassAbandoned : std::exception {};

/// Whether the ring's queues and totals are up to date as it tells of this event. A frame that is
/// dropped is still in its queue.
bool leaves_ring_consistent(const RingEvent& event) { return event.kind != events::frame_dropped; }

/// A copy of a ring as it is after some whole passes, and then some events of the next pass that
/// leave it consistent. The copy can be read, but not run.
TracedRing ring_after(TracedRing ring, Passes passes, std::size_t further_events) {
  // A ring that nobody watches takes short cuts, and may draw other random numbers.
  const Observer idle = [](const RingEvent& /*event*/) {};
  ring.watch(&idle);
  for (; passes > 0; --passes) {
    ring.advance(1);
  }
  TracedRing copy = ring;
  const Observer counting = [&](const RingEvent& event) {
    if (leaves_ring_consistent(event) && --further_events == 0) {
      copy = ring;
      throw PassAbandoned();
    }
  };
  ring.watch(&counting);
  try {
    while (further_events > 0) {
      ring.advance(1);
    }
  } catch (const PassAbandoned&) {
    return copy;
  }
  return copy;
}

class Tracer {
 public:
  Tracer(const Point& point, const Interrupt& interrupt)
      : point_(&point),
        interrupt_(&interrupt),
        ring_(point.ring, StreamKey(point.seed)),
        first_(ring_),
        stations_(point.ring->stations()),
        trace_(blank_trace(point)) {}

  Trace follow(const TraceRequest& request) {
    trace_.from = request.from.value_or(default_start(request.until));
    if (request.until) {
      return finish(run_until(*request.until));
    }
    const Observer observer = [&](const RingEvent& event) {
      frames_ += event.kind == events::frame_sent ? 1 : 0;
      if (event.time >= trace_.from) {
        events_.push_back(event);
      }
    };
    ring_.watch(&observer);
    while (ring_.now() < trace_.from && in_time()) {
      ring_.advance(1);
    }
    while (!ring_.settled() && may_go_on()) {
      ring_.advance(1);
    }
    frames_ = 0;
    for (Passes passes = 0; !shown_enough(passes) && may_go_on(); ++passes) {
      ring_.advance(1);
    }
    return finish(ring_.now());
  }

 private:
  /// Leaves the ring as it is at `end`, and returns that time, or an earlier one if a limit stops
  /// the trace. A ring runs only whole passes, and which event is the last in time shows only
  /// afterwards. So the last stretch is run again from a snapshot, up to that event.
  Ticks run_until(Ticks end) {
    constexpr Passes between_snapshots = 4096;
    TracedRing snapshot = ring_;
    Passes passes = 0;
    std::size_t events_in_pass = 0;
    std::size_t kept = 0;
    const Observer observer = [&](const RingEvent& event) {
      if (ring_.now() > end) {
        throw PassAbandoned();
      }
      if (event.time >= trace_.from && event.time <= end) {
        events_.push_back(event);
      }
      if (leaves_ring_consistent(event)) {
        ++events_in_pass;
        kept = events_.size();
      }
    };
    ring_.watch(&observer);
    while (pass_ends_by(end)) {
      events_in_pass = 0;
      kept = events_.size();
      if (++passes == between_snapshots) {
        snapshot = ring_;
        passes = 0;
      }
      if (!may_go_on()) {
        return ring_.now();
      }
    }
    // Closing the accounts finds the overflows after that event again.
    events_.erase(events_.begin() + static_cast<std::ptrdiff_t>(kept), events_.end());
    ring_ = ring_after(snapshot, passes, events_in_pass);
    return end;
  }

  bool pass_ends_by(Ticks end) {
    try {
      ring_.advance(1);
    } catch (const PassAbandoned&) {
      return false;
    }
    return ring_.now() <= end;
  }

  /// The default start of a trace: shortly before the first fault of a script, or else time 0.
  [[nodiscard]] Ticks default_start(std::optional<Ticks> until) const {
    const std::span<const ScriptedFault> script = point_->ring->script();
    if (until || script.empty()) {
      return Ticks{0};
    }
    Ticks first = never;
    for (const ScriptedFault& fault : script) {
      first = std::min(first, fault.at.value_or(Ticks{0}));
    }
    return std::max(first - trace_.style.lead, Ticks{0});
  }

  [[nodiscard]] bool shown_enough(Passes passes) const {
    const bool scripted = !point_->ring->script().empty();
    return passes >= (scripted ? 2 : most_rotations_to_show) * stations_ ||
           (passes >= 2 * stations_ &&
            (frames_ >= frames_to_show || point_->ring->flows().empty()));
  }

  bool in_time() {
    if (trace_.complete && ring_.collapsed()) {
      trace_.warnings.push_back(fmt::format(
          "the ring has collapsed for good, so the trace ends at {}. The frames that were stranded "
          "count as dropped, and so as misses",
          duration_text(ring_.now())));
      trace_.complete = false;
    }
    if (trace_.complete && interrupt_->raised()) {
      trace_.warnings.push_back("the trace was interrupted at " + duration_text(ring_.now()));
      trace_.complete = false;
    }
    if (trace_.complete &&
        (clock_.elapsed() > point_->settings.max_time || ring_.now() > clock_range / 2)) {
      trace_.warnings.push_back(
          fmt::format("the trace stops at {}, as estimator.max_time or the ring's clock ran out",
                      duration_text(ring_.now())));
      trace_.complete = false;
    }
    return trace_.complete;
  }

  bool may_go_on() {
    if (trace_.complete && events_.size() >= Trace::most_events) {
      trace_.warnings.push_back(
          fmt::format("the trace stops at {}, after {} events; for more, use --from",
                      duration_text(ring_.now()), events_.size()));
      trace_.complete = false;
    }
    return in_time();
  }

  Trace finish(Ticks end) {
    close_trace(trace_, std::move(events_), ring_.end_at(end));
    const std::vector<std::int64_t> arrivals = first_.arrivals_until(end);
    for (std::size_t flow = 0; flow < arrivals.size(); ++flow) {
      if (!trace_.ring->flows()[flow].sources.front().saturated) {
        trace_.accounts[flow].arrived = arrivals[flow];
      }
    }
    return std::move(trace_);
  }

  const Point* point_;
  const Interrupt* interrupt_;
  TracedRing ring_;
  TracedRing first_;
  Passes stations_;
  Trace trace_;
  std::vector<RingEvent> events_;
  std::int64_t frames_ = 0;
  Stopwatch clock_;
};

}  // namespace

bool is_miss(const RingModel& ring, const RingEvent& event) {
  const bool has_delay = event.kind == events::frame_answered ||
                         (event.kind == events::frame_sent && !event.awaits_reply);
  if (!event.fatal && !has_delay) {
    return false;
  }
  const std::vector<Ticks>& deadlines = ring.flows()[event.flow].deadlines;
  return !deadlines.empty() &&
         (event.fatal || event.wait + event.transit > std::ranges::min(deadlines));
}

Ticks Trace::deadline_of(const RingEvent& event) const {
  return std::ranges::min(ring->flows()[event.flow].deadlines);
}

bool is_fault(const RingEvent& event) {
  return event.kind.get().dot == "fault" || event.station == RingEvent::nobody;
}

RingEvent departure_of(const RingEvent& miss, std::span<const RingEvent> events) {
  if (!miss.fatal || miss.kind == events::frame_dropped) {
    return miss;
  }
  const auto sent = std::find_if(events.rbegin(), events.rend(), [&](const RingEvent& event) {
    return event.kind == events::frame_sent && event.time <= miss.time && event.flow == miss.flow &&
           event.wait == miss.wait;
  });
  return sent != events.rend() ? *sent : miss;
}

Trace trace_point(const Point& point, const TraceRequest& request) {
  Interrupt unraised;
  Interrupt& interrupt = request.interrupt != nullptr ? *request.interrupt : unraised;
  return request.first_miss ? first_miss(point, interrupt)
                            : Tracer(point, interrupt).follow(request);
}

}  // namespace fddisim
