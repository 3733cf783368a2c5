#include "config/settings_tree.hpp"

#include <fmt/format.h>

#include <memory>
#include <type_traits>

namespace fddisim::config {
namespace {

/// `prefix` is what the paths of the node's children start with.
Node node_at(const Value& value, const std::string& path, const std::string& prefix) {
  const Place place{std::make_shared<const std::string>(path)};
  Node node{Node::Kind::scalar, place};
  const auto add_child = [&](const Value& child, const std::string& step) -> Node& {
    const std::string own = prefix + without_controls(step);
    return node.children.emplace_back(node_at(child, own, own + "."));
  };
  std::visit(
      [&]<class T>(const T& content) {
        if constexpr (std::is_same_v<T, std::monostate>) {
          node.kind = Node::Kind::null;
        } else if constexpr (std::is_same_v<T, Value::List>) {
          node.kind = Node::Kind::list;
          for (const Value& item : content) {
            add_child(item, std::to_string(node.children.size() + 1));
          }
        } else if constexpr (std::is_same_v<T, Value::Map>) {
          node.kind = Node::Kind::map;
          for (const Value::Entry& entry : content) {
            Node& child = add_child(entry.value, entry.key);
            child.key = entry.key;
            child.key_place = child.place;
          }
        } else {
          node.text = fmt::format("{}", content);
        }
      },
      value.content);
  return node;
}

}  // namespace

Node nodes_of_tree(const Value& settings, const std::string& name) {
  return node_at(settings, name, "");
}

}  // namespace fddisim::config
