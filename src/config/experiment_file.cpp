#include "config/experiment_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <fstream>
#include <memory>
#include <system_error>
#include <utility>

#include "config/keys.hpp"
#include "config/limits.hpp"
#include "config/overrides.hpp"
#include "config/point_reader.hpp"
#include "config/yaml.hpp"

namespace fddisim::config {
namespace {

void add_axes(const Node& map, const std::string& prefix, Node& flat) {
  for (const Node& entry : map.children) {
    const std::string path = prefix + entry.key;
    if (entry.kind == Node::Kind::map) {
      add_axes(entry, path + ".", flat);
    } else if (flat.find(path) != nullptr) {
      throw InputError(entry.key_place,
                       fmt::format("the sweep has {} twice; keep one of the two", quoted(path)));
    } else {
      flat.put(path, entry);
    }
  }
}

/// Gives the sweep dotted keys, even if it was written with nested ones.
void flatten_sweep(Node& root) {
  Node* sweep = root.find("sweep");
  if (sweep == nullptr || sweep->kind == Node::Kind::null) {
    return;
  }
  if (sweep->kind != Node::Kind::map) {
    throw InputError(sweep->place, "sweep must consist of keys and lists; write, for example: " +
                                       example_of("sweep"));
  }
  Node flat{Node::Kind::map, sweep->place};
  add_axes(*sweep, "", flat);
  sweep->children = std::move(flat.children);
}

std::size_t count_points(const std::vector<Node>& axes) {
  std::size_t count = 1;
  for (const Node& axis : axes) {
    if (axis.kind != Node::Kind::list || axis.children.empty() || axis.key.starts_with("sweep")) {
      throw InputError(axis.place,
                       fmt::format("sweep: {} needs a setting's key and a list of values; write, "
                                   "for example: {}",
                                   quoted(axis.key), example_of("sweep")));
    }
    if ((count *= axis.children.size()) > limits::points) {
      throw InputError(axis.place, fmt::format("the sweep has more than {} points; split the study",
                                               limits::points));
    }
  }
  return count;
}

/// The last axis varies fastest.
Point sweep_point(Node settings, const std::vector<Node>& axes, std::size_t index,
                  std::size_t count) {
  Value::Map parameters;
  for (const Node& axis : axes) {
    count /= axis.children.size();
    const Node& value = axis.children[index / count % axis.children.size()];
    parameters.push_back({axis.key, value_of(value)});
    set_path(settings, axis.key, value, axis.key_place);
  }
  check_keys(settings);
  add_defaults(settings);
  Point point = read_point(settings);
  point.parameters = std::move(parameters);
  return point;
}

std::size_t size_of(const Point& point) {
  std::size_t size = point.ring.service.size();
  for (const Flow& flow : point.ring.flows) {
    size += flow.sources.size();
  }
  return size;
}

}  // namespace

Experiment parse_experiment(const std::string& content, const std::string& name,
                            const std::vector<std::string>& overrides) {
  const Place start{std::make_shared<const std::string>(name), 1, 1};
  Node root = parse_yaml(content, start);
  if (root.kind == Node::Kind::null) {
    throw InputError(start, fmt::format("the file is empty; it needs at least '{}' and '{}'",
                                        example_of("ring"), example_of("traffic")));
  }
  if (root.kind == Node::Kind::map) {
    flatten_sweep(root);
    for (const std::string& assignment : overrides) {
      apply_override(root, assignment);
      flatten_sweep(root);
    }
  }
  check_keys(root);

  Node base = root;
  base.erase("sweep");
  const Node* sweep = root.find("sweep");
  const std::vector<Node> axes = sweep != nullptr ? sweep->children : std::vector<Node>{};
  const std::size_t count = count_points(axes);
  Experiment experiment;
  std::size_t size = 0;
  for (std::size_t index = 0; index < count; ++index) {
    experiment.points.push_back(sweep_point(base, axes, index, count));
    if ((size += size_of(experiment.points.back())) > limits::study_size) {
      throw InputError(axes.at(0).place,
                       fmt::format("the points of the sweep have more than {} stations and sources "
                                   "together; split the study",
                                   limits::study_size));
    }
  }

  if (axes.empty()) {
    root.erase("sweep");
  }
  add_defaults(root);
  experiment.resolved = value_of(root);
  return experiment;
}

Experiment load_experiment(const std::string& path, const std::vector<std::string>& overrides) {
  const Place file{std::make_shared<const std::string>(path)};
  std::ifstream stream(path, std::ios::binary);
  std::string content(limits::file_bytes + 1, '\0');
  stream.read(content.data(), static_cast<std::streamsize>(content.size()));
  if (!stream.is_open() || stream.bad()) {
    throw InputError(file, fmt::format("cannot read the file ({}); check its name",
                                       std::generic_category().message(errno)));
  }
  content.resize(static_cast<std::size_t>(stream.gcount()));
  if (content.size() > limits::file_bytes) {
    throw InputError(file, fmt::format("the file is larger than {} bytes; is it an experiment?",
                                       limits::file_bytes));
  }
  return parse_experiment(content, path, overrides);
}

}  // namespace fddisim::config
