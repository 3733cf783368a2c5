#include "config/ring/traffic_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "analysis/study/results.hpp"
#include "config/limits.hpp"
#include "config/ring/questions_reader.hpp"
#include "config/ring/source_reader.hpp"
#include "config/stations.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

std::string read_name(const Field& field) {
  const std::string_view name = field.text("a name");
  if (without_controls(name) != name) {
    field.fail("a name must be one line of text, without control characters");
  }
  if (name.empty() || name == all_flows) {
    field.expected(fmt::format("a name other than '{}', which stands for all flows", all_flows));
  }
  return std::string(name);
}

/// The mean time on the wire, over all frames. A saturated flow has no rate of its own, so then
/// each source counts alike.
Seconds mean_frame_time(const std::vector<Flow>& flows) {
  const bool saturated = any_source(flows, &Source::saturated);
  Seconds time{0};
  double frames = 0;
  for (const Flow& flow : flows) {
    for (const Source& source : flow.sources) {
      const double weight = saturated ? 1 : source.rate();
      time += weight * flow.frame.mean();
      frames += weight;
    }
  }
  return time / frames;
}

std::vector<Ticks> read_deadline_range(const Field& field, Ticks ttrt) {
  const auto end = [&](std::string_view name) {
    const Node* node = field.node().find(name);
    if (node == nullptr || field.node().children.size() != 3) {
      field.fail("a range of deadlines is written {from: 1 ms, to: 3 ms, step: 0.5 ms}");
    }
    return read_time(field.part(*node), durations(ttrt));
  };
  const Ticks from = end("from");
  const Ticks to = end("to");
  const Ticks step = end("step");
  if (to < from || std::cmp_greater_equal((to - from) / step, limits::deadlines)) {
    field.fail(
        fmt::format("the range must run forward, in fewer than {} steps", limits::deadlines));
  }
  std::vector<Ticks> deadlines;
  // Rounding the step to a tick must not drop the last deadline.
  for (Ticks deadline = from; deadline <= to + step / 1000; deadline += step) {
    deadlines.push_back(deadline);
  }
  return deadlines;
}

/// One deadline, a list, or {from: a, to: b, step: c}.
std::vector<Ticks> read_deadlines(const Field& field, Ticks ttrt) {
  if (field.is_map()) {
    return read_deadline_range(field, ttrt);
  }
  std::vector<Ticks> deadlines;
  for (const Field& item : field.items()) {
    deadlines.push_back(read_time(item, durations(ttrt)));
  }
  return deadlines;
}

void assign_deadlines(const Field& root, const std::vector<Field>& fields, std::vector<Flow>& flows,
                      Point& point) {
  if (const std::optional<Field> common = root.find("deadline")) {
    point.deadlines = read_deadlines(*common, point.ttrt);
  }
  std::size_t several = 1;
  std::size_t count = 0;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    const std::optional<Field> own = fields[index].find("deadline");
    std::vector<Ticks>& deadlines = flows[index].deadlines;
    deadlines = own ? read_deadlines(*own, point.ttrt) : point.deadlines;
    if (own && root.find("target")) {
      own->fail(
          "target looks for one deadline for all flows; remove this one, or move the target into a "
          "flow");
    }
    if (deadlines.size() > 1 && several > 1 && deadlines.size() != several) {
      fields[index].fail(
          fmt::format("the flow has {} deadlines and an earlier one has {}; to add "
                      "the flows up, each needs one deadline or equally many",
                      deadlines.size(), several));
    }
    several = std::max(several, deadlines.size());
    if ((count += deadlines.size()) > limits::deadlines) {
      fields[index].fail(fmt::format("the flows have more than {} deadlines together; use fewer",
                                     limits::deadlines));
    }
  }
}

Access read_access(const Field& flow) {
  const std::optional<Field> kind = flow.find("class");
  const std::optional<Field> priority = flow.find("priority");
  const bool synchronous = kind && kind->word().starts_with("sync");
  if (synchronous && priority) {
    priority->fail(
        "only asynchronous flows have a priority, as synchronous frames always go first; remove "
        "it");
  }
  return {synchronous, priority ? static_cast<int>(priority->whole()) : 0};
}

Distribution read_frame(const Field& flow, const Medium& medium,
                        const std::optional<Recording>& recording) {
  if (!recording || !recording->lengths) {
    return read_distribution(flow["frame"], frame_sizes(medium.bits_per_second))
        .plus(medium.overhead);
  }
  return *recording->lengths;
}

void read_destinations(const Field& field, const Stations& stations, Flow& flow) {
  const std::optional<Field> to = field.find("to");
  if (!to || to->is("all")) {
    return;
  }
  flow.destinations = read_stations(*to, stations);
  for (const Source& source : flow.sources) {
    if (flow.destinations == std::vector{source.station}) {
      to->fail(
          fmt::format("station {} would send only to itself; leave it out of the flow's stations",
                      stations.number_of(source.station)));
    }
  }
}

}  // namespace

std::vector<Flow> read_traffic(const Field& root, const Medium& medium, Point& point) {
  const Field section = root["traffic"];
  const std::vector<Field> fields = section.items();
  if (fields.size() > limits::flows) {
    section.fail(
        fmt::format("there are more than {} flows; join those that are alike", limits::flows));
  }
  point.flows_apart = fields.size() > 1;
  point.octet = Seconds(8 / medium.bits_per_second);
  std::vector<Flow> flows;
  std::vector<std::optional<Recording>> recordings;
  std::set<std::string> names;
  for (const Field& field : fields) {
    std::optional<Recording>& recording = recordings.emplace_back();
    if (field.find("replay")) {
      recording = read_recording(field, *root.node().place.source, medium, point);
      point.inputs.push_back(recording->path);
    }
    const std::optional<Field> name = field.find("name");
    point.flows_apart = point.flows_apart || name;
    flows.push_back({name ? read_name(*name) : fmt::format("flow{}", names.size() + 1),
                     read_frame(field, medium, recording),
                     {},
                     {},
                     read_access(field)});
    if (!names.insert(flows.back().name).second) {
      name.value_or(field).fail(
          fmt::format("two flows are named {}; rename one", quoted(flows.back().name)));
    }
  }

  // With frames of different means, the default TTRT depends on the periods, so they cannot use it.
  const auto as_rotation = [&](Seconds frame) {
    return nearest_tick(std::min(medium.stations.count * frame, 2 * limits::longest_time));
  };
  std::optional<Ticks> ttrt = medium.ttrt;
  const Seconds first_frame = flows.front().frame.mean();
  if (!ttrt && std::ranges::all_of(
                   flows, [&](const Flow& flow) { return flow.frame.mean() == first_frame; })) {
    ttrt = as_rotation(first_frame);
  }
  std::size_t sources = 0;
  for (std::size_t index = 0; index < fields.size(); ++index) {
    Flow& flow = flows[index];
    flow.sources =
        read_sources(fields[index], medium.stations, flow.frame.mean(), ttrt, recordings[index]);
    medium.check_flow(fields[index], flow);
    read_destinations(fields[index], medium.stations, flow);
    if ((sources += flow.sources.size()) > limits::sources) {
      fields[index].fail(
          fmt::format("flows times their stations exceed {}; use fewer", limits::sources));
    }
  }
  if (sources == 0) {
    fields.front()["load"].expected("a load above 0, so that there are frames to measure");
  }
  point.ttrt = ttrt.value_or(as_rotation(mean_frame_time(flows)));
  assign_deadlines(root, fields, flows, point);
  for (std::size_t index = 0; index < fields.size() && !root.find("target"); ++index) {
    const std::optional<Ticks> implied = medium.implied_deadline(flows[index]);
    if (implied && flows[index].deadlines.empty() && !fields[index].find("target")) {
      flows[index].deadlines = {*implied};
    }
  }
  read_questions(root, fields, flows, point);
  std::erase_if(flows, [](const Flow& flow) { return flow.sources.empty(); });
  return flows;
}

}  // namespace fddisim::config
