#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "analysis/study/experiment.hpp"
#include "models/ring_event.hpp"
#include "sim/work/interrupt.hpp"

namespace fddisim {

/// Which part of a ring's life to show. What is left open is chosen to suit the ring.
struct TraceRequest {
  std::optional<Ticks> from;
  std::optional<Ticks> until;
  /// What led up to the first frame that misses a deadline; see `first_miss`.
  bool first_miss = false;
  /// If there is one, the trace stops short once it is raised.
  Interrupt* interrupt = nullptr;
};

/// What has become of one flow's frames.
struct FrameAccount {
  /// Counted independently of the figures below, unless the flow is saturated or a miss was
  /// searched for.
  std::int64_t arrived = 0;
  /// Sent, and not destroyed.
  std::int64_t delivered = 0;
  std::int64_t queued = 0;
  std::int64_t dropped = 0;
  std::int64_t destroyed = 0;
};

/// Whether an event makes a frame miss its flow's shortest deadline.
bool is_miss(const RingModel& ring, const RingEvent& event);

/// One ring, event by event.
struct Trace {
  /// A trace is cut off after this many events.
  static constexpr std::size_t most_events = 1'000'000;

  std::string_view protocol;
  RingPtr ring;
  TraceStyle style;
  /// The span of time shown. Unless an end was asked for, it ends as a token is passed on.
  Ticks from{0};
  Ticks until{0};
  /// In order of time.
  std::vector<RingEvent> events = {};
  /// Each flow's frames, counted from time 0.
  std::vector<FrameAccount> accounts = {};
  /// The totals of RingModel::counters, from time 0.
  std::vector<std::int64_t> counters = {};
  std::vector<std::string> warnings = {};
  /// False if it stops short of what was asked for.
  bool complete = true;
  /// The miss that was searched for. It is among the events.
  std::optional<RingEvent> miss = {};
  /// The events that only put a packet on the link, and that no text or timeline shows.
  std::vector<RingEvent> packets = {};
  /// As RingModel::station_numbers.
  std::vector<int> station_numbers = {};

  [[nodiscard]] int number_of(int station) const {
    return fddisim::number_of(station_numbers, station);
  }
  [[nodiscard]] bool misses(const RingEvent& event) const { return is_miss(*ring, event); }
  /// The shortest deadline of a frame's flow, which must have one.
  [[nodiscard]] Ticks deadline_of(const RingEvent& event) const;
};

/// Whether something goes wrong in this event, or the hardware changes.
bool is_fault(const RingEvent& event);

/// The event in which the frame of a miss left its queue: the miss itself, unless the frame was
/// destroyed on its way. `events` are in order of time.
RingEvent departure_of(const RingEvent& miss, std::span<const RingEvent> events);

/// Runs one ring of a point from time 0, with its random and its scripted faults.
Trace trace_point(const Point& point, const TraceRequest& request);

}  // namespace fddisim
