#include <fmt/format.h>

#include <algorithm>

#include "report/cells.hpp"
#include "report/trace/event_text.hpp"
#include "report/trace/trace_formats.hpp"

namespace fddisim::report {
namespace {

/// A time in microseconds, to a tenth of a nanosecond, without the rounding of a double.
std::string clock_text(Ticks time) {
  const std::int64_t tenths = (time.count() + 50) / 100;
  return fmt::format("{}.{:04}", tenths / 10'000, tenths % 10'000);
}

std::string event_lines(const Trace& trace) {
  // So many events are shown at each end of a long run of unused tokens.
  constexpr std::ptrdiff_t shown = 2;
  const std::size_t width = std::max<std::size_t>(clock_text(trace.until).size(), 9);
  const auto line = [&](std::string_view time, std::string_view station, std::string_view text) {
    return fmt::format("  {:>{}}  {:>7}  {}\n", time, width, station, text);
  };
  const auto unused = [](const RingEvent& event) { return event.kind == events::token_repeated; };
  std::string out = line("time (us)", "station", "event");
  for (auto event = trace.events.begin(); event != trace.events.end();) {
    const auto end = std::max(std::find_if_not(event, trace.events.end(), unused), event + 1);
    const std::ptrdiff_t skipped = end - event - 2 * shown;
    for (; event != end; ++event) {
      if (skipped > shown && end - event == skipped + shown) {
        out += line("...", "", fmt::format("{} more stations let the token pass", skipped));
        event += skipped;
      }
      out +=
          line(clock_text(event->time),
               event->station != RingEvent::nobody ? std::to_string(trace.number_of(event->station))
                                                   : "",
               event_text(trace, *event));
    }
  }
  return out + "\n";
}

std::string total_tables(const Trace& trace) {
  Table frames("Frames since time 0",
               {"flow", "arrived", "delivered", "queued", "dropped", "destroyed"});
  for (std::size_t flow = 0; flow < trace.accounts.size(); ++flow) {
    Table::Cells row{trace.ring->flows()[flow].name};
    const FrameAccount& own = trace.accounts[flow];
    for (const std::int64_t count :
         {own.arrived, own.delivered, own.queued, own.dropped, own.destroyed}) {
      row.push_back(std::to_string(count));
    }
    frames.add(row);
  }
  Table counters("Counters since time 0, of all stations together", {"counter", "count"});
  for (std::size_t counter = 0; counter < trace.counters.size(); ++counter) {
    const auto [group, name, always_listed] = trace.ring->counters()[counter];
    if (const std::int64_t count = trace.counters[counter]; count > 0 || always_listed) {
      counters.add({std::string(name), std::to_string(count)});
    }
  }
  return frames.text() + counters.text();
}

}  // namespace

std::string trace_text(const Trace& trace) {
  Remarks warnings("Warnings", 1);
  warnings.add_all(0, trace.warnings);
  return (trace.events.empty() ? "" : title_of(trace) + "\n" + event_lines(trace)) +
         total_tables(trace) + warnings.text();
}

}  // namespace fddisim::report
