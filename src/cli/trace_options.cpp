#include "cli/trace_options.hpp"

#include <algorithm>
#include <memory>

#include "analysis/study/run_point.hpp"
#include "cli/outputs.hpp"
#include "config/units.hpp"

namespace fddisim::cli {
namespace {

std::optional<Ticks> time_of(const std::string& flag, const std::string& text, Ticks ttrt) {
  if (text.empty()) {
    return {};
  }
  config::Node node;
  node.kind = config::Node::Kind::scalar;
  node.place.source = std::make_shared<const std::string>(flag);
  node.text = text;
  return config::read_span(config::Field(node, "", "faults.script.at"), config::durations(ttrt));
}

}  // namespace

TraceRequest TraceOptions::request_for(const Point& traced) const {
  const TraceRequest request{time_of("--from", from, traced.ttrt),
                             time_of("--until", until, traced.ttrt), first_miss};
  if (request.from && request.until && *request.until <= *request.from) {
    throw UsageError("--until must be later than --from");
  }
  if (first_miss && std::ranges::all_of(flows_of(traced.ring),
                                        [](const Flow& flow) { return flow.deadlines.empty(); })) {
    throw UsageError("--first-miss needs a deadline; add, for example: --set 'deadline=5 ms'");
  }
  // An overloaded timed-token ring is fine to watch. A polling station might never pass the token.
  if (const Capacity room = capacity_of(traced.ring);
      !room.stable() &&
      (first_miss || (room.offered >= 1 && std::holds_alternative<PollingRing>(traced.ring)))) {
    throw UsageError(overload_text(room));
  }
  return request;
}

}  // namespace fddisim::cli
