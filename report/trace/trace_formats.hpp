#pragma once

#include <string>

#include "analysis/trace/trace.hpp"

namespace fddisim::report {

/// A line for each event, with long runs of unused tokens cut short; then the totals.
std::string trace_text(const Trace& trace);

/// Every event, with its time in whole picoseconds.
std::string trace_json(const Trace& trace);

/// A page that needs no other file: a timeline with a lane for each station, and the text below it.
std::string trace_html(const Trace& trace);

/// What each station puts on its link, as the protocol's TraceStyle gives it.
std::string trace_pcap(const Trace& trace);

}  // namespace fddisim::report
