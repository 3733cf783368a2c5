#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <string>
#include <vector>

#include "analysis/study/traced_ring.hpp"
#include "support/study.hpp"

template <>
struct doctest::StringMaker<fddisim::Ticks> {
  static String convert(fddisim::Ticks time) {
    return (std::to_string(time.count()) + " ps").c_str();
  }
};

namespace fddisim::test {

using Happening = RingEvent::Kind;

inline Trace trace_of(const Overrides& overrides, const std::string& yaml,
                      std::optional<Ticks> until = {}) {
  return trace_point(point_of(overrides, yaml), {Ticks{0}, until});
}

inline std::vector<RingEvent> events_of(const Trace& trace, Happening kind) {
  std::vector<RingEvent> events;
  std::ranges::copy_if(trace.events, std::back_inserter(events),
                       [&](const RingEvent& event) { return event.kind == kind; });
  return events;
}

inline std::int64_t count_of(const Trace& trace, Counter counter) {
  return trace.counters.value().at(static_cast<std::size_t>(counter));
}

}  // namespace fddisim::test
