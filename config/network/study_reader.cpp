#include "config/network/study_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <set>

#include "config/goal_reader.hpp"
#include "config/keys.hpp"
#include "config/limits.hpp"
#include "config/network/life_reader.hpp"
#include "config/network/topology_reader.hpp"
#include "config/network_limits.hpp"
#include "config/units.hpp"

namespace fddisim::config {
namespace {

using network::Hours;
using network::Life;
using reliability::NetworkPoint;

Hours read_hours(const Field& field) {
  const Hours time = read_long_duration(field);
  if (!(time.count() <= limits::most_hours)) {
    field.expected(fmt::format("at most {:g} h", limits::most_hours));
  }
  return time;
}

std::vector<Hours> read_times(const Field& field) {
  std::vector<Hours> times;
  if (!field.is_map()) {
    std::ranges::transform(field.items(), std::back_inserter(times), read_hours);
  } else {
    if (field.node().children.size() != 3 || !field.find("from") || !field.find("to") ||
        !field.find("step")) {
      field.fail("a range of times is written {from: 0 h, to: 100 h, step: 10 h}");
    }
    const Hours from = read_hours(field["from"]);
    const Hours step = read_hours(field["step"]);
    // Rounding must not drop the last time.
    const double steps = (read_hours(field["to"]) - from) / step + 1e-9;
    if (!(steps >= 0) || step.count() == 0) {
      field.fail("the range must run forward, with a step above 0");
    }
    while (static_cast<double>(times.size()) <= steps && times.size() <= limits::times) {
      times.push_back(from + static_cast<double>(times.size()) * step);
    }
  }
  if (times.size() > limits::times) {
    field.fail(fmt::format("there are more than {} times; use fewer", limits::times));
  }
  return times;
}

/// What all the networks of a point have in common.
NetworkPoint read_common(const Field& root) {
  NetworkPoint point;
  if (const std::optional<Field> times = root.find("times")) {
    point.times = read_times(*times);
  }
  const auto who = static_cast<network::Repair::Repairers>(root["repairers"].choice());
  if (const std::optional<Field> rate = root.find("repair_rate")) {
    point.repair = {read_rate(*rate), who};
    if (point.repair->rate.per_hour == 0) {
      rate->fail("the rate must be above 0; for a network that is never repaired, remove it");
    }
  }
  const Field estimator = root["estimator"];
  const Settings goal = read_goal(estimator);
  point.precision = goal.precision;
  point.confidence = goal.confidence;
  point.max_time = goal.max_time;
  const double bytes = read_bytes_of_memory(estimator["max_memory"]);
  if (bytes < 1e3 || bytes > 64e9) {
    estimator["max_memory"].expected("from 1 kB to 64 GB");
  }
  point.most_bytes = static_cast<std::size_t>(bytes);
  point.cross_check = estimator["cross_check"].truth();
  point.seed = root["seed"].whole(0, std::numeric_limits<std::uint64_t>::max());
  return point;
}

class StudyReader {
 public:
  explicit StudyReader(const StudyFile& file) : file_(file), graphs_(file.name()) {}

  reliability::NetworkStudy read() {
    for (std::size_t index = 0; index < file_.points(); ++index) {
      const StudyFile::Settings settings = file_.point(index);
      const Field root(settings.root, "", "");
      const std::vector<Field> sections = root["network"].items();
      std::ranges::for_each(sections, check_topology_name);
      check_scope(settings.root);
      NetworkPoint common = read_common(root);
      common.parameters = settings.parameters;
      common.sweep_index = index;
      for (const Field& section : sections) {
        add(read_network(root, section, common));
      }
      name_networks(sections);
    }
    // One section of figures may serve several topologies, so a kind need fit only one of them.
    for (const auto& [name, place] : named_kinds_) {
      if (!known_kinds_.contains(name)) {
        throw InputError(place, "components: " + unknown_kind(name, known_kinds_));
      }
    }
    return {file_.resolved(), std::move(points_), graphs_.paths()};
  }

 private:
  NetworkPoint read_network(const Field& root, const Field& section, NetworkPoint point) {
    auto [topology, options] = read_topology(section, root.find("size"), graphs_);
    point.network.topology = std::move(topology);
    point.options = options;
    const std::vector<network::Kind> kinds = kinds_of(point.network.topology);
    std::set<std::string_view> own_kinds;
    for (const network::Kind& kind : kinds) {
      own_kinds.insert(kind.name);
      known_kinds_.insert(kind.name);
    }
    std::map<std::string, Field> figures = figures_in(section.find("components"));
    for (const auto& [name, field] : figures) {
      if (!own_kinds.contains(name)) {
        throw InputError(field.node().key_place,
                         "network.components: " + unknown_kind(name, own_kinds));
      }
    }
    for (const auto& [name, field] : figures_in(root.find("components"))) {
      named_kinds_.emplace(name, field.node().key_place);
      figures.emplace(name, field);
    }
    for (const network::Kind& kind : kinds) {
      const auto given = figures.find(std::string(kind.name));
      point.network.figures.push_back(given != figures.end() ? read_lives(given->second, kind)
                                                             : std::vector<Life>(1));
    }
    if (std::holds_alternative<network::Graph>(point.network.topology)) {
      add_file(graphs_.graph_of(section), figures, point);
    }
    point.doubts.insert(point.doubts.begin(), file_.warnings().begin(), file_.warnings().end());
    check_fit(root, section, point);
    return point;
  }

  /// Merges in a graph file's own figures. They override a single figure for their kind, but not a
  /// list.
  static void add_file(const GraphFile& file, const std::map<std::string, Field>& given,
                       NetworkPoint& point) {
    point.doubts = file.doubts();
    const std::vector<network::Kind> kinds = kinds_of(point.network.topology);
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
      std::vector<Life>& lives = point.network.figures[kind];
      const std::vector<std::optional<Life>>& own = file.lives().at(kind);
      const auto lacking = std::ranges::count(own, false, &std::optional<Life>::has_value);
      if (lives.size() > 1 || lacking == std::ssize(own)) {
        continue;
      }
      const Life fallback = lives.front();
      lives.clear();
      for (const std::optional<Life>& life : own) {
        lives.push_back(life.value_or(fallback));
      }
      if (lacking > 0 && !given.contains(std::string(kinds[kind].name))) {
        point.doubts.push_back(fmt::format(
            "the graph file has no figure for {0} of its {1} {2}s, which therefore never fail; "
            "components.{2} would give them one",
            lacking, own.size(), kinds[kind].name));
      }
    }
  }

  static void check_fit(const Field& root, const Field& section, const NetworkPoint& point) {
    const bool homing = std::holds_alternative<network::DualHoming>(point.network.topology);
    if (!point.network.uniform() && homing && point.options.published) {
      section["policy"].fail(
          "the published formula needs the components of each kind alike; use priority or free");
    }
    if (!point.network.uniform() && point.options.scheme != reliability::FlbhScheme::exact) {
      section["scheme"].fail("this scheme needs all links alike, and all nodes; use scheme: exact");
    }
    const std::vector<network::Kind> kinds = kinds_of(point.network.topology);
    for (std::size_t kind = 0; point.repair && kind < kinds.size(); ++kind) {
      if (std::ranges::any_of(point.network.figures[kind],
                              [](const Life& life) { return life.at_start.down > 0; })) {
        root["repair_rate"].fail(
            fmt::format("repair needs rates of failure, but a {} has a fixed reliability; give it "
                        "a failure_rate or an mtbf",
                        kinds[kind].name));
      }
    }
  }

  void add(NetworkPoint point) {
    size_ += point.times.size();
    for (const std::vector<Life>& lives : point.network.figures) {
      size_ += lives.size();
    }
    if (const auto* graph = std::get_if<network::Graph>(&point.network.topology)) {
      size_ += graph->terminals.size();
    }
    points_.push_back(std::move(point));
    if (points_.size() > limits::points || size_ > limits::network_study_size) {
      file_.refuse_sweep(
          fmt::format("the study has more than {} networks at all its points, or more than {} "
                      "figures, terminals and times; split it",
                      limits::points, limits::network_study_size));
    }
  }

  /// Names the networks of the point just read. Unnamed ones of one topology are told apart by
  /// their numbers.
  void name_networks(const std::vector<Field>& sections) {
    const std::span<NetworkPoint> points = std::span(points_).last(sections.size());
    std::map<std::string_view, std::size_t> of_topology;
    for (const NetworkPoint& point : points) {
      ++of_topology[name_of(point.network.topology)];
    }
    std::set<std::string> taken;
    for (std::size_t index = 0; index < points.size(); ++index) {
      const std::optional<Field> given = sections[index].find("name");
      const std::string_view topology = name_of(points[index].network.topology);
      std::string& name = points[index].name;
      name = given ? given->text("a name") : topology;
      name += !given && of_topology[topology] > 1 ? fmt::format(" {}", index + 1) : "";
      const Field where = given.value_or(sections[index]);
      if (name.empty() || without_controls(name) != name) {
        where.expected("a name on one line");
      }
      if (!taken.insert(name).second) {
        where.fail(fmt::format("two networks are called {}; give each its own name", quoted(name)));
      }
    }
  }

  const StudyFile& file_;
  GraphCache graphs_;
  std::vector<NetworkPoint> points_;
  std::size_t size_ = 0;
  std::set<std::string_view> known_kinds_;
  std::map<std::string, Place> named_kinds_;
};

}  // namespace

reliability::NetworkStudy read_reliability_study(const StudyFile& file) {
  return StudyReader(file).read();
}

}  // namespace fddisim::config
