#include "config/overrides.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "config/code_page.hpp"
#include "config/field.hpp"
#include "config/limits.hpp"
#include "config/typed_yaml.hpp"
#include "config/typography.hpp"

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

/// A shell takes straight quotes off an argument, but leaves curly ones.
std::string without_curly_quotes(std::string_view argument) {
  for (const typography::Marks quotes : {typography::Marks(typography::double_quotes),
                                         typography::Marks(typography::single_quotes)}) {
    const std::size_t open = typography::leading(argument, quotes);
    for (const std::string_view close : quotes) {
      if (open > 0 && argument.substr(open).ends_with(close)) {
        return std::string(argument.substr(open, argument.size() - open - close.size()));
      }
    }
  }
  return std::string(argument);
}

}  // namespace

void set_path(Node& root, std::string_view path, Node value, const Place& place) {
  if (std::cmp_greater(std::ranges::count(path, '.'), limits::nesting)) {
    throw InputError(place, fmt::format("{} has too many dots to be a key", quoted(path)));
  }
  set_below(root, path, std::move(value), place);
}

void apply_override(Node& root, const std::string& assignment, std::vector<std::string>& warnings) {
  const std::string text = without_curly_quotes(assignment);
  const Place place{
      std::make_shared<const std::string>("--set " + quoted(recode_windows_lines(text).text))};
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || trimmed(text.substr(equals + 1)).empty()) {
    throw InputError(place,
                     "expected KEY=VALUE, such as traffic.load=0.5; to remove a key, KEY=null");
  }
  const std::string path =
      respelled_path(trimmed(recode_windows_lines(text.substr(0, equals)).text));
  Node value = parse_typed_yaml(text.substr(equals + 1), place, path, warnings);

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
