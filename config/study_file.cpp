#include "config/study_file.hpp"

#include <fmt/format.h>

#include <memory>
#include <utility>

#include "config/keys.hpp"
#include "config/limits.hpp"
#include "config/overrides.hpp"
#include "config/settings_tree.hpp"
#include "config/text_file.hpp"
#include "config/typed_yaml.hpp"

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

}  // namespace

StudyFile StudyFile::load(const std::string& path, const std::vector<std::string>& overrides) {
  return {read_file(path, limits::file_bytes), path, overrides};
}

StudyFile::StudyFile(const std::string& content, const std::string& name,
                     const std::vector<std::string>& overrides)
    : name_(name) {
  const Place start{std::make_shared<const std::string>(name), 1, 1};
  Node root = parse_typed_yaml(content, start, "", warnings_);
  if (root.kind == Node::Kind::null) {
    throw InputError(start,
                     fmt::format("the file is empty; it needs at least '{}' and '{}', or else '{}'",
                                 example_of("ring"), example_of("traffic"), example_of("network")));
  }
  settle(std::move(root), overrides);
}

StudyFile::StudyFile(const Value& settings, const std::string& name,
                     const std::vector<std::string>& overrides)
    : name_(name) {
  Node root = nodes_of_tree(settings, name);
  mend_typed_values(root, "", warnings_);
  settle(std::move(root), overrides);
}

void StudyFile::settle(Node root, const std::vector<std::string>& overrides) {
  if (root.kind == Node::Kind::map) {
    flatten_sweep(root);
    for (const std::string& assignment : overrides) {
      apply_override(root, assignment, warnings_);
      flatten_sweep(root);
    }
  }
  check_keys(root);
  about_reliability_ = is_reliability_study(root);

  if (const Node* sweep = root.find("sweep")) {
    axes_ = sweep->children;
  }
  points_ = count_points(axes_);
  base_ = root;
  base_.erase("sweep");
  resolved_ = axes_.empty() ? base_ : std::move(root);
  add_defaults(resolved_);
}

Value StudyFile::without_defaults() const {
  Node root = resolved_;
  remove_defaults(root);
  return value_of(root);
}

StudyFile::Settings StudyFile::point(std::size_t index) const {
  Settings settings{base_, {}};
  std::size_t count = points_;
  for (const Node& axis : axes_) {
    count /= axis.children.size();
    const Node& value = axis.children[index / count % axis.children.size()];
    settings.parameters.push_back({axis.key, value_of(value)});
    set_path(settings.root, axis.key, value, axis.key_place);
  }
  check_keys(settings.root);
  add_defaults(settings.root);
  return settings;
}

void StudyFile::refuse_sweep(std::string_view cause) const {
  throw InputError(axes_.empty() ? base_.place : axes_.front().place, cause);
}

}  // namespace fddisim::config
