#include "app/run/requests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/run/trials.hpp"
#include "analysis/trace/trace.hpp"
#include "app/files.hpp"
#include "app/usage_error.hpp"
#include "config/units.hpp"

namespace fddisim::app {
namespace {

std::optional<Ticks> time_of(const std::string& flag, const std::string& text, Ticks ttrt) {
  if (text.empty()) {
    return {};
  }
  const config::Place place{std::make_shared<const std::string>(flag)};
  const config::Node node{config::Node::Kind::scalar, place, text};
  return config::read_span(config::Field(node, "", "faults.script.at"), config::durations(ttrt));
}

TraceRequest trace_request(const TraceOptions& flags, const Point& traced) {
  const TraceRequest request{time_of("--from", flags.from, traced.ttrt),
                             time_of("--until", flags.until, traced.ttrt), flags.first_miss};
  if (request.from && request.until && *request.until <= *request.from) {
    throw UsageError("--until must be later than --from");
  }
  if (flags.first_miss && std::ranges::all_of(traced.ring->flows(), [](const Flow& flow) {
        return flow.deadlines.empty();
      })) {
    throw UsageError("--first-miss needs a deadline; add, for example: --set 'deadline=5 ms'");
  }
  // An overloaded ring is fine to watch, unless a station might never pass the token on.
  if (const Capacity room = traced.ring->capacity();
      !room.stable() &&
      (flags.first_miss || (room.offered >= 1 && !traced.ring->limits_visits()))) {
    throw UsageError(overload_text(room));
  }
  return request;
}

}  // namespace

LoadedStudy load_for(Purpose purpose, config::StudyFile file) {
  if (file.about_reliability() && purpose == Purpose::compare) {
    throw UsageError(file.name() + " is a reliability study, which only run and check take");
  }
  if (file.about_reliability() && purpose == Purpose::trace) {
    throw UsageError(file.name() + " has no ring to trace; it is a reliability study");
  }
  LoadedStudy study(std::move(file));
  if (purpose == Purpose::compare &&
      any_point(study, [](const Point& point) { return point.search != nullptr; })) {
    throw UsageError("compare takes one ring, and no search; leave it out with --set find=null");
  }
  return study;
}

bool any_point(const LoadedStudy& study, bool (*test)(const Point&)) {
  const auto* rings = std::get_if<Experiment>(&study.content);
  return rings != nullptr && std::ranges::any_of(rings->points, test);
}

void refuse_if_all_overloaded(const LoadedStudy& study) {
  const auto* rings = std::get_if<Experiment>(&study.content);
  const auto room = [](const Point& point) { return point.ring->capacity(); };
  if (rings != nullptr && !rings->points.front().search &&
      std::ranges::none_of(rings->points, &Capacity::stable, room)) {
    throw UsageError(
        fmt::format("{}: {}", study.file.name(), overload_text(room(rings->points.front()))));
  }
}

void check_checkpoint_path(const std::string& path) {
  if (path == "-" || (!path.empty() && is_device(path))) {
    throw UsageError("--checkpoint needs an ordinary file, which can be read again");
  }
}

Trace trace_study(const LoadedStudy& study, const TraceOptions& options, Interrupt& interrupt) {
  const auto& experiment = std::get<Experiment>(study.content);
  if (options.point > experiment.points.size()) {
    throw UsageError(fmt::format("--point: the study has only {}", experiment.points.size()));
  }
  const Point& point = experiment.points[options.point - 1];
  if (point.search) {
    throw UsageError(fmt::format(
        "trace shows one ring, and no search; give the value with --set find=null --set {}=VALUE",
        point.search->key));
  }
  TraceRequest request = trace_request(options, point);
  request.interrupt = &interrupt;
  return trace_point(point, request);
}

}  // namespace fddisim::app
