#include "config/keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

namespace fddisim::config {
namespace {

constexpr auto keys = std::to_array<Key>({
    {"ring", "", "{stations: 20, switchover: 4.22 us}"},
    {"ring.protocol", "polling", "polling"},
    {"ring.stations", "", "20"},
    {"ring.rate", "100 Mbit/s", "100 Mbit/s"},
    {"ring.switchover", "", "4.22 us"},
    {"ring.service", "1-limited", "1-limited"},
    {"ring.ttrt", "auto", "8 ms"},
    {"traffic", "", "{load: 0.5, frame: 2560 bit}"},
    {"traffic.name", "", "control"},
    {"traffic.stations", "all", "[1, 4-7]"},
    {"traffic.load", "", "0.5"},
    {"traffic.period", "", "10 ms"},
    {"traffic.jitter", "", "1 ms"},
    {"traffic.saturated", "", "true"},
    {"traffic.frame", "", "2560 bit"},
    {"traffic.deadline", "", "2 ms"},
    {"deadline", "", "2 ttrt"},
    {"target", "", "1.0e-9"},
    {"faults", "{}", "{token_loss: 5.0e-5, recovery: 1 ms}"},
    {"faults.token_loss", "0", "5.0e-5"},
    {"faults.recovery", "", "{uniform: [0.5 ttrt, 1.5 ttrt]}"},
    {"faults.return", "random", "random"},
    {"estimator", "{}", "{precision: 0.01}"},
    {"estimator.method", "auto", "auto"},
    {"estimator.engine", "auto", "auto"},
    {"estimator.affected_passes", "auto", "1000"},
    {"estimator.precision", "0.1", "0.1"},
    {"estimator.confidence", "0.9", "0.9"},
    {"estimator.max_time", "60 s", "60 s"},
    {"estimator.passes", "", "1.0e+9"},
    {"estimator.extrapolate", "", "[1.0e-8, 1.0e-6]"},
    {"estimator.validate", "false", "true"},
    {"seed", "1", "1"},
    {"sweep", "", "{traffic.load: [0.25, 0.5]}"},
});

/// The one section that may be a list of maps.
constexpr std::string_view listed_section = "traffic";

std::string_view name_in(std::string_view path) { return path.substr(path.rfind('.') + 1); }

std::string_view section_of(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot == std::string_view::npos ? std::string_view{} : path.substr(0, dot);
}

std::vector<const Key*> keys_in(std::string_view section) {
  std::vector<const Key*> found;
  for (const Key& key : keys) {
    if (section_of(key.path) == section) {
      found.push_back(&key);
    }
  }
  return found;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t at = 1; at < row.size(); ++at) {
      const std::size_t replaced = diagonal + (letter == to[at - 1] ? 0 : 1);
      diagonal = std::exchange(row[at], std::min({replaced, row[at] + 1, row[at - 1] + 1}));
    }
  }
  return row.back();
}

std::string likely_fix(std::string_view section, std::string_view unknown) {
  const std::string name = lower_case(unknown.substr(0, 64));
  std::vector<std::string_view> names;
  for (const Key* key : keys_in(section)) {
    names.push_back(name_in(key->path));
  }
  const std::string_view nearest = std::ranges::min(
      names, {}, [&](std::string_view other) { return edit_distance(name, other); });
  const std::size_t distance = edit_distance(name, nearest);
  for (const Key& key : keys) {
    if (distance > 0 && (name_in(key.path) == name || key.path == name)) {
      return section_of(key.path).empty()
                 ? "it belongs at the top level, without indentation"
                 : fmt::format("'{}' belongs under '{}'", name_in(key.path), section_of(key.path));
    }
  }
  if (distance <= std::max<std::size_t>(2, nearest.size() / 3) || nearest.starts_with(name)) {
    return fmt::format("did you mean '{}'?", nearest);
  }
  return fmt::format("the keys here are {}", fmt::join(names, ", "));
}

/// Calls `visit` for a section's map, or for each of them if it is a list.
template <class NodeType, class Visit>
void for_each_map(NodeType& node, std::string_view section, const Visit& visit) {
  if (section == listed_section && node.kind == Node::Kind::list) {
    std::ranges::for_each(node.children, visit);
  } else {
    visit(node);
  }
}

void check_section(const Node& node, std::string_view section) {
  const std::vector<const Key*> known = keys_in(section);
  if (known.empty() || node.kind == Node::Kind::null) {
    return;
  }
  for_each_map(node, section, [&](const Node& map) {
    if (map.kind != Node::Kind::map) {
      throw InputError(map.place, fmt::format("{} must consist of keys and values, with a space "
                                              "after each colon; write, for example: {}",
                                              section.empty() ? "an experiment" : section,
                                              example_of(section.empty() ? "ring" : section)));
    }
    for (const Node& child : map.children) {
      const auto key =
          std::ranges::find(known, child.key, [](const Key* own) { return name_in(own->path); });
      if (key == known.end()) {
        throw InputError(child.key_place,
                         fmt::format("unknown key {}{}; {}", quoted(child.key),
                                     section.empty() ? "" : fmt::format(" in '{}'", section),
                                     likely_fix(section, child.key)));
      }
      check_section(child, (*key)->path);
    }
  });
}

void add_defaults_to(Node& node, std::string_view section) {
  const std::vector<const Key*> known = keys_in(section);
  if (known.empty()) {
    return;
  }
  for_each_map(node, section, [&](Node& map) {
    Node ordered{Node::Kind::map, map.place, {}, {}, map.key, map.key_place};
    for (const Key* key : known) {
      const std::string name(name_in(key->path));
      if (Node* given = map.find(name); given != nullptr && !given->removed) {
        add_defaults_to(ordered.put(name, std::move(*given)), key->path);
      } else if (!key->fallback.empty()) {
        const Node fallback{Node::Kind::scalar, map.place, std::string(key->fallback)};
        add_defaults_to(ordered.put(name, fallback), key->path);
      }
    }
    map = std::move(ordered);
  });
}

}  // namespace

std::span<const Key> key_table() { return keys; }

std::string example_of(std::string_view path) {
  const auto* key = std::ranges::find(keys, path, &Key::path);
  return fmt::format("{}: {}", name_in(path), key != keys.end() ? key->example : "...");
}

void check_keys(const Node& root) { check_section(root, ""); }

void add_defaults(Node& root) { add_defaults_to(root, ""); }

}  // namespace fddisim::config
