#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <string>
#include <vector>

#include "analysis/trace/traced_ring.hpp"
#include "protocols/drrn/model/running_ring.hpp"
#include "protocols/timed_token/model/mac_ring.hpp"
#include "support/study.hpp"

template <>
struct doctest::StringMaker<fddisim::Ticks> {
  static String convert(fddisim::Ticks time) {
    return (std::to_string(time.count()) + " ps").c_str();
  }
};

namespace fddisim::test {

inline Trace trace_of(const Overrides& overrides, const std::string& yaml,
                      std::optional<Ticks> until = {}) {
  return trace_point(point_of(overrides, yaml), {Ticks{0}, until});
}

inline std::vector<RingEvent> events_of(const Trace& trace, const EventKind& kind) {
  std::vector<RingEvent> events;
  std::ranges::copy_if(trace.events, std::back_inserter(events),
                       [&](const RingEvent& event) { return event.kind == kind; });
  return events;
}

/// Stations are counted from 1 here, as in a script.
using Timeline = std::vector<std::pair<int, Ticks>>;

inline Timeline moments_of(const Trace& trace, const EventKind& kind) {
  Timeline moments;
  for (const RingEvent& event : events_of(trace, kind)) {
    moments.emplace_back(event.station + 1, event.time);
  }
  return moments;
}

/// Whether a token has been going round for the last part of a trace: each station has it in turn,
/// which two tokens cannot arrange.
inline bool one_token_circulates(const Trace& trace, Ticks last_part) {
  std::vector<int> holders;
  for (const RingEvent& event : trace.events) {
    if (event.time > trace.until - last_part &&
        (event.kind == events::token_repeated || event.kind == events::token_captured ||
         (event.kind == events::token_released && trace.protocol == "drrn"))) {
      holders.push_back(event.station);
    }
  }
  const int stations = trace.ring->stations();
  const auto out_of_turn = [&](int one, int next) { return next != (one + 1) % stations; };
  return std::ssize(holders) / 2 > stations &&
         std::ranges::adjacent_find(holders, out_of_turn) == holders.end();
}

inline void check_accounts(const Trace& trace) {
  for (const FrameAccount& own : trace.accounts) {
    CHECK(own.arrived == own.delivered + own.queued + own.dropped + own.destroyed);
  }
}

template <class Counter>
std::int64_t count_of(const Trace& trace, Counter counter) {
  return trace.counters.at(static_cast<std::size_t>(counter));
}

}  // namespace fddisim::test
