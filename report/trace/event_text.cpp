#include "report/trace/event_text.hpp"

#include <fmt/format.h>

#include "analysis/wording.hpp"

namespace fddisim::report {
std::string part_of(const Trace& trace, const RingEvent& event) {
  return event.station == RingEvent::nobody ? trace.ring->hardware()->name_of(event.number) : "";
}

std::string event_text_without_miss(const Trace& trace, const RingEvent& event) {
  return fmt::format(
      fmt::runtime(event.kind.get().text), fmt::arg("note", trace.style.token_note(event)),
      fmt::arg("part", part_of(trace, event)), fmt::arg("number", event.number),
      fmt::arg("peer", trace.number_of(event.peer)), fmt::arg("span", duration_text(event.span)),
      fmt::arg("wait", duration_text(event.wait)),
      fmt::arg("flow", trace.ring->flows().empty() ? "" : trace.ring->flows()[event.flow].name),
      fmt::arg("to", event.peer != RingEvent::nobody
                         ? fmt::format(" to station {}", trace.number_of(event.peer))
                         : ""),
      fmt::arg("fate",
               event.fatal ? ", short of its destination" : ", which changes nothing for it"));
}

std::string event_text(const Trace& trace, const RingEvent& event) {
  return event_text_without_miss(trace, event) + (trace.misses(event) ? ": MISS" : "");
}

std::string title_of(const Trace& trace) {
  // A name without a vowel is read letter by letter, and the names of these letters start with one.
  const bool spelt_out = trace.protocol.find_first_of("aeiouy") == std::string_view::npos &&
                         trace.protocol.find_first_of("fhlmnrsx") == 0;
  return fmt::format("{} {} ring of {} stations, from {} to {}", spelt_out ? "An" : "A",
                     trace.protocol, trace.ring->stations(), duration_text(trace.from, 7),
                     duration_text(trace.until, 7));
}

}  // namespace fddisim::report
