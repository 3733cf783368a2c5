#include "config/overrides.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "config/field.hpp"
#include "config/limits.hpp"
#include "config/yaml.hpp"

namespace fddisim::config {
namespace {

Node* find_item(Node& list, std::string_view step) {
  for (Node& item : list.children) {
    if (const Node* name = item.find("name"); name != nullptr && name->text == step) {
      return &item;
    }
  }
  for (std::size_t index = 0; index < list.children.size(); ++index) {
    if (step == std::to_string(index + 1) || step == fmt::format("flow{}", index + 1)) {
      return &list.children[index];
    }
  }
  return nullptr;
}

void set_below(Node& node, std::string_view path, Node value, const Place& place) {
  const std::size_t dot = path.find('.');
  const bool last = dot == std::string_view::npos;
  const std::string_view step = path.substr(0, dot);
  const std::string_view rest = last ? "" : path.substr(dot + 1);

  if (node.kind == Node::Kind::list) {
    if (Node* item = find_item(node, step); item != nullptr && last) {
      *item = std::move(value);
    } else if (item != nullptr || node.children.size() == 1) {
      set_below(item != nullptr ? *item : node.children.front(), item != nullptr ? rest : path,
                std::move(value), place);
    } else {
      throw InputError(place,
                       fmt::format("{0} is a list of {1}, and none of them is {2}; say which "
                                   "by its name or number, as in {0}.1.{3}",
                                   node.key, node.children.size(), quoted(step),
                                   path.substr(path.rfind('.') + 1)));
    }
    return;
  }
  if (node.kind != Node::Kind::map) {
    node = {Node::Kind::map, place, {}, {}, node.key, node.key_place};
  }
  if (const Node* name = node.find("name"); !last && name != nullptr && name->text == step) {
    return set_below(node, rest, std::move(value), place);  // an only flow, by its name
  }
  if (!last) {
    Node* child = node.find(step);
    set_below(child != nullptr ? *child : node.put(std::string(step), {Node::Kind::map, place}),
              rest, std::move(value), place);
  } else {
    value.removed = value.kind == Node::Kind::null;
    value.key_place = place;
    node.put(std::string(step), std::move(value));
  }
}

}  // namespace

void set_path(Node& root, std::string_view path, Node value, const Place& place) {
  if (std::cmp_greater(std::ranges::count(path, '.'), limits::nesting)) {
    throw InputError(place, fmt::format("{} has too many dots to be a key", quoted(path)));
  }
  set_below(root, path, std::move(value), place);
}

void apply_override(Node& root, const std::string& assignment) {
  const Place place{std::make_shared<const std::string>("--set " + quoted(assignment))};
  const std::size_t equals = assignment.find('=');
  if (equals == std::string::npos || trimmed(assignment.substr(equals + 1)).empty()) {
    throw InputError(place,
                     "expected KEY=VALUE, such as traffic.load=0.5; to remove a key, KEY=null");
  }
  const std::string path(trimmed(std::string_view(assignment).substr(0, equals)));
  Node value = parse_yaml(assignment.substr(equals + 1), place);

  constexpr std::string_view in_sweep = "sweep.";
  Node* sweep = root.find("sweep");
  if (!path.starts_with(in_sweep)) {
    if (sweep != nullptr) {
      sweep->erase(path);
    }
    return set_path(root, path, std::move(value), place);
  }
  if (sweep == nullptr || sweep->kind != Node::Kind::map) {
    sweep = &root.put("sweep", {Node::Kind::map, place});
  }
  if (const std::string key = path.substr(in_sweep.size()); value.kind == Node::Kind::null) {
    sweep->erase(key);
  } else {
    sweep->put(key, std::move(value));
  }
}

}  // namespace fddisim::config
