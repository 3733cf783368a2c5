#pragma once

#include <string>

#include "analysis/trace/trace.hpp"

namespace fddisim::report {

/// The part that an event without a station is about; empty for any other.
std::string part_of(const Trace& trace, const RingEvent& event);

/// What a station did, or what happened to it, as the rest of a sentence.
std::string event_text_without_miss(const Trace& trace, const RingEvent& event);
/// That text, with ": MISS" after it if the event makes a frame miss.
std::string event_text(const Trace& trace, const RingEvent& event);

/// The protocol, the number of stations, and the span of time.
std::string title_of(const Trace& trace);

}  // namespace fddisim::report
