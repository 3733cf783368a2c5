#include "config/ring/experiment_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <utility>

#include "config/goal_reader.hpp"
#include "config/keys.hpp"
#include "config/limits.hpp"
#include "config/protocol.hpp"
#include "config/ring/find_reader.hpp"
#include "config/ring/hardware_reader.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

Settings read_settings(const Field& section) {
  Settings settings = read_goal(section);
  settings.method = static_cast<Method>(section["method"].choice());
  settings.engine = static_cast<Engine>(section["engine"].choice());
  if (const Field affected = section["affected_passes"]; !affected.is("auto")) {
    settings.affected_passes = affected.whole();
  }
  if (const std::optional<Field> passes = section.find("passes")) {
    settings.passes = passes->whole();
  }
  if (const std::optional<Field> rates = section.find("extrapolate")) {
    for (const Field& rate : rates->items()) {
      settings.extrapolate.push_back(read_chance(rate));
    }
    if (settings.extrapolate.size() > limits::extrapolations) {
      rates->fail(fmt::format("there are more than {} values; use fewer", limits::extrapolations));
    }
  }
  settings.validate = section["validate"].truth();
  return settings;
}

/// Reads `estimator.floor`. Its default gives way to a lower target or requirement.
double read_floor(const Field& field, const Point& point) {
  double floor = field.number_in_range();
  const bool given = floor != default_floor;
  const auto stay_below = [&](std::optional<Probability> share, std::string_view name) {
    if (share && floor > share->value() && given) {
      field.fail(
          fmt::format("a floor of {0:g} would call the {1} of {2:g} negligible. Lower the floor to "
                      "the {1} or below, or leave it out",
                      floor, name, share->value()));
    }
    floor = std::min(floor, share ? share->value() : floor);
  };
  stay_below(point.target, "target");
  for (const Flow& flow : point.ring->flows()) {
    stay_below(flow.rule.target, "target");
    stay_below(flow.rule.requirement, "requirement");
  }
  return floor;
}

/// A saturated source that is cut off has no frames to lose, so its share of misses would flatter.
void refuse_what_outages_escape(const Field& root, const Point& point) {
  for (const Flow& flow : point.ring->flows()) {
    if (point.ring->has_failing_hardware() && flow.sources.front().saturated &&
        (!flow.deadlines.empty() || point.target || flow.rule.target ||
         !point.percentiles.empty())) {
      root["traffic"].fail(fmt::format(
          "flow {} is saturated, so it has no share of frames to lose while the hardware is down. "
          "Give deadlines only to the other flows, or give it a load and a buffer",
          flow.name));
    }
    if (point.ring->has_failing_hardware() && flow.rule.requirement && flow.deadlines.empty()) {
      root["traffic"].fail(fmt::format(
          "flow {} has a requirement and no deadline, but on hardware that fails only misses count "
          "the frames that outages lose. Give it a deadline, however long",
          flow.name));
    }
  }
}

/// Turns the settings of one point into typed values. Its keys must have been checked, and its
/// defaults added.
Point read_point(const Node& settings) {
  const Field root(settings, "", "");
  const Protocol& protocol = protocols().at(root["ring"]["protocol"].choice());
  check_network(root, protocol);
  check_scope(settings, protocol.explains);
  Point point;
  point.protocol = protocol.name;
  point.settings = read_settings(root["estimator"]);
  point.seed = root["seed"].whole(0, std::numeric_limits<std::uint64_t>::max());
  point.ring = protocol.read(root, point);
  if (point.settings.engine == Engine::vector &&
      point.ring->engine_for(Engine::vector) != Engine::vector) {
    root["estimator"]["engine"].fail(
        "the vector engine runs only protocols that have one, and only traffic without phases, "
        "bursts, messages, buffers and replays, and without deadline_on, in_a_row and by_station; "
        "use auto or event");
  }
  point.settings.floor = read_floor(root["estimator"]["floor"], point);
  if (root["estimator"]["precision"].is("auto") && !point.settings.passes &&
      has_requirement(point.ring->flows())) {
    // A share that is this near to its requirement is not worth more work.
    constexpr double finer = 3;
    point.settings.until_verdict = VerdictRule{.precision = point.settings.precision / finer};
  }
  refuse_what_outages_escape(root, point);
  return point;
}

std::size_t size_of(const Point& point) {
  // A source takes about the memory of this many replayed frames.
  constexpr std::size_t frames_of_a_source = 8;
  auto size = static_cast<std::size_t>(point.ring->stations());
  for (const Flow& flow : point.ring->flows()) {
    const Replay* counted = nullptr;
    for (const Source& source : flow.sources) {
      const bool fresh = std::exchange(counted, source.replay.get()) != source.replay.get();
      size += 1 + (fresh ? source.replay->frames.size() / frames_of_a_source : 0);
    }
  }
  return size;
}

}  // namespace

Experiment read_experiment(const StudyFile& file) {
  Experiment experiment{file.resolved(), {}};
  std::size_t size = 0;
  for (std::size_t index = 0; index < file.points(); ++index) {
    StudyFile::Settings settings = file.point(index);
    Point& point = experiment.points.emplace_back(settings.root.find("find") != nullptr
                                                      ? read_point_with_search(settings, read_point)
                                                      : read_point(settings.root));
    point.parameters = std::move(settings.parameters);
    point.warnings.insert(point.warnings.begin(), file.warnings().begin(), file.warnings().end());
    if ((size += size_of(point)) > limits::study_size) {
      file.refuse_sweep(
          fmt::format("the points of the sweep have more than {} stations and sources together; "
                      "split the study",
                      limits::study_size));
    }
  }
  return experiment;
}

Experiment load_experiment(const std::string& path, const std::vector<std::string>& overrides) {
  return read_experiment(StudyFile::load(path, overrides));
}

Experiment parse_experiment(const std::string& content, const std::string& name,
                            const std::vector<std::string>& overrides) {
  return read_experiment(StudyFile(content, name, overrides));
}

}  // namespace fddisim::config
