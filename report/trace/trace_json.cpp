#include "report/json_parts.hpp"
#include "report/trace/event_text.hpp"
#include "report/trace/trace_formats.hpp"

namespace fddisim::report {
namespace {

Json from_event(const Trace& trace, const RingEvent& event) {
  const std::string_view name = event.kind.get().name;
  Json json = {{"time_ps", event.time.count()},
               {"station", trace.number_of(event.station)},
               {"event", name}};
  if (event.station == RingEvent::nobody) {
    json["station"] = nullptr;
    json["part"] = part_of(trace, event);
  } else if (const std::string_view own = event.kind.get().number_name; !own.empty()) {
    json[std::string(own)] = event.number;
  } else if (event.number > 0) {
    json["stations"] = event.number;
  }
  if (event.span > Ticks{0}) {
    json["span_ps"] = event.span.count();
  }
  if (event.peer != RingEvent::nobody) {
    json["peer"] = trace.number_of(event.peer);
  }
  if (name.starts_with("frame")) {
    json["flow"] = trace.ring->flows()[event.flow].name;
    json["wait_ps"] = event.wait.count();
    json["miss"] = trace.misses(event);
  }
  return json;
}

}  // namespace

std::string trace_json(const Trace& trace) {
  Json json = heading();
  json["from_ps"] = trace.from.count();
  json["until_ps"] = trace.until.count();
  json["flows"] = Json::array();
  for (std::size_t flow = 0; flow < trace.accounts.size(); ++flow) {
    const FrameAccount& own = trace.accounts[flow];
    json["flows"].push_back({{"flow", trace.ring->flows()[flow].name},
                             {"arrived", own.arrived},
                             {"delivered", own.delivered},
                             {"queued", own.queued},
                             {"dropped", own.dropped},
                             {"destroyed", own.destroyed}});
  }
  for (std::size_t counter = 0; counter < trace.counters.size(); ++counter) {
    const CounterName& own = trace.ring->counters()[counter];
    json[std::string(own.group)][std::string(own.name)] = trace.counters[counter];
  }
  json["warnings"] = trace.warnings;

  // An event to a line, and never all of them in one tree, which would take ten times the memory.
  std::string out = json.dump(2);
  out.resize(out.size() - std::string_view("\n}").size());
  out += ",\n  \"events\": [";
  for (const RingEvent& event : trace.events) {
    out += (&event == trace.events.data() ? "\n    " : ",\n    ") + from_event(trace, event).dump();
  }
  return out + "\n  ]\n}\n";
}

}  // namespace fddisim::report
