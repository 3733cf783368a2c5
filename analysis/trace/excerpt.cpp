#include "analysis/trace/excerpt.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {
namespace {

/// A queue that has built up is shown from at most this many times the frame's wait, or its
/// deadline, before its arrival. A fault is looked for further back, as its backlog may last.
constexpr double waits_of_queueing = 2;
constexpr double waits_since_fault = 20;
/// After so many rotations in which no station used the token, the ring has forgotten its past. A
/// recovery may bar frames for two.
constexpr int forgetful_rotations = 3;

bool reaches_station(const RingEvent& event) {
  return event.kind.get().token == EventKind::Token::arrives;
}

/// When the trouble began that made a frame miss: at the first fault that can have held it up, or
/// else when the ring was last idle. `events` are in order of time.
Ticks start_of_trouble(const Trace& trace, const RingEvent& miss,
                       const std::vector<RingEvent>& events) {
  const RingEvent departure = departure_of(miss, events);
  const Ticks arrival = departure.time - departure.wait;
  const Seconds scale = std::max(departure.wait, trace.deadline_of(miss));
  const int forgetful = forgetful_rotations * trace.ring->stations();
  Ticks busy = arrival;
  std::optional<Ticks> fault;
  int idle = 0;
  const auto after = std::ranges::upper_bound(events, miss.time, {}, &RingEvent::time);
  for (auto event = std::reverse_iterator(after); event != events.rend(); ++event) {
    const double back = Seconds(arrival - event->time) / scale;
    // The damage that a change of the hardware leaves is never forgotten.
    if (event->station == RingEvent::nobody) {
      return std::min(event->time, arrival);
    }
    if (idle >= forgetful) {
      continue;
    }
    if (is_fault(*event) && back <= (fault ? waits_of_queueing : waits_since_fault)) {
      fault = event->time;
    }
    if (back > 0 && (is_fault(*event) || event->kind == events::frame_sent)) {
      idle = 0;
      busy = back <= waits_of_queueing ? event->time : busy;
    }
    idle += back > 0 && reaches_station(*event) ? 1 : 0;
  }
  // A frame that was destroyed owes nothing to the queues.
  const bool destroyed = miss.fatal && miss.kind != events::frame_dropped;
  return std::min(arrival, fault.value_or(destroyed ? arrival : busy));
}

std::vector<FrameAccount> accounts_of(const RingEnd& end) {
  const Columns& columns = end.layout->columns;
  std::vector<FrameAccount> accounts(end.layout->flows.size());
  end.queues.preview(
      end.time, [&](const QueueLayout::Feed& feed, const Frame&) { ++accounts[feed.flow].queued; });
  for (std::size_t flow = 0; flow < accounts.size(); ++flow) {
    FrameAccount& own = accounts[flow];
    if (columns.lossy()) {
      own.dropped = std::llround(end.tally[columns.dropped(flow)][0]);
      own.destroyed = std::llround(end.tally[columns.destroyed(flow)][0]);
    }
    own.delivered = std::llround(end.tally[columns.frames(flow)][0]) - own.destroyed;
    own.arrived = own.delivered + own.queued + own.dropped + own.destroyed;
  }
  return accounts;
}

}  // namespace

Trace blank_trace(const Point& point) {
  Trace trace{point.protocol, point.ring, point.ring->trace_style(point.octet)};
  trace.warnings = point.warnings;
  trace.station_numbers = point.ring->station_numbers();
  return trace;
}

void close_trace(Trace& trace, std::vector<RingEvent> told, RingEnd end) {
  // A ring notices that a buffer has overflowed only when it next looks at it.
  const Observer observer = [&](const RingEvent& event) {
    told.emplace_back(event).time += end.lag;
  };
  for (std::size_t queue = 0; queue < end.layout->queues.size(); ++queue) {
    end.queues.admit(queue, end.time, {TallyRow(end.tally, 0), &observer});
  }
  trace.accounts = accounts_of(end);
  for (std::size_t counter = 0; counter < trace.ring->counters().size(); ++counter) {
    trace.counters.push_back(std::llround(end.tally[end.layout->columns.own(counter)][0]));
  }
  trace.until = end.time + end.lag;
  trace.from = std::min(trace.from, trace.until);

  // It tells of a frame only as that leaves its queue.
  std::vector<RingEvent>& events = trace.events;
  const auto arrive = [&](std::size_t flow, int station, Ticks time) {
    if (time >= trace.from && !trace.ring->flows()[flow].sources.front().saturated &&
        events.size() < Trace::most_events) {
      events.push_back(
          {.kind = events::frame_arrives, .time = time, .station = station, .flow = flow});
    }
  };
  for (const RingEvent& event : told) {
    if (event.kind == events::frame_sent || event.kind == events::frame_dropped) {
      arrive(event.flow, event.station, event.time - event.wait);
    }
  }
  end.queues.preview(end.time, [&](const QueueLayout::Feed& feed, const Frame& frame) {
    arrive(feed.flow, feed.source.station, frame.arrival + end.lag);
  });
  for (const RingEvent& event : told) {
    if (event.time >= trace.from) {
      (event.kind.get().text.empty() ? trace.packets : events).push_back(event);
    }
  }
  std::ranges::stable_sort(events, {}, &RingEvent::time);
}

Trace trace_of_miss(const Point& point, const RingEvent& miss, std::vector<RingEvent> told,
                    RingEnd end) {
  Trace trace = blank_trace(point);
  trace.miss = miss;
  std::ranges::stable_sort(told, {}, &RingEvent::time);
  // It starts a rotation before the trouble.
  const Ticks trouble = start_of_trouble(trace, miss, told);
  auto start = std::ranges::lower_bound(told, trouble, {}, &RingEvent::time);
  for (int passes = 0; start != told.begin() && passes <= point.ring->stations();) {
    passes += reaches_station(*--start) ? 1 : 0;
  }
  trace.from = std::min(start->time, trouble);
  close_trace(trace, std::move(told), std::move(end));
  return trace;
}

}  // namespace fddisim
