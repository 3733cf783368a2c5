#pragma once

#include <string>
#include <string_view>

#include "analysis/study/trace.hpp"

namespace fddisim::report {

/// The name of a kind of event in JSON, such as "token_lost".
std::string_view name_of(RingEvent::Kind kind);

/// The part that an event without a station is about; empty for any other.
std::string part_of(const Trace& trace, const RingEvent& event);

/// What a station did, or what happened to it, as the rest of a sentence.
std::string event_text(const Trace& trace, const RingEvent& event);

/// Such as "A timed-token ring of 4 stations, from 0 s to 2.7 ms".
std::string title_of(const Trace& trace);

}  // namespace fddisim::report
