#include "config/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>

#include "config/field.hpp"
#include "config/protocol.hpp"

namespace fddisim::config {
namespace {

std::string_view section_of(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  return dot == std::string_view::npos ? std::string_view{} : path.substr(0, dot);
}

std::string with_commas(std::string_view words) {
  return fmt::format("{}", fmt::join(words_in(words), ", "));
}

std::vector<std::string> swept_keys(const Node& root) {
  std::vector<std::string> swept;
  if (const Node* sweep = root.find("sweep")) {
    for (const Node& axis : sweep->children) {
      swept.push_back(axis.key);
    }
  }
  return swept;
}

bool mentions_requirement(const Node& node) {
  return (name_in(node.key) == "requirement" && !node.removed) ||
         std::ranges::any_of(node.children, mentions_requirement);
}

/// The names that decide which keys apply to a map: of the kind of study, and of its protocol or
/// the map's topology.
class Scope {
 public:
  explicit Scope(const Node& root)
      : study_(is_reliability_study(root) ? "network" : "ring"),
        undecided_(root.find(study_) == nullptr),
        has_requirement_(mentions_requirement(root)),
        swept_(swept_keys(root)) {
    if (const Node* ring = root.find("ring")) {
      select(*ring, "ring", "protocol");
      follow_network(root, *ring);
    }
  }

  [[nodiscard]] Scope within(const Node& map, std::string_view section) const {
    Scope inner = *this;
    if (section == "network") {
      inner.select(map, section, "topology");
    }
    return inner;
  }

  [[nodiscard]] bool admits(const Key& key) const {
    const std::string names = fmt::format(" {} ", key.only);
    return key.only.empty() || key.only == study_ ||
           names.find(fmt::format(" {} ", selected_)) != std::string::npos;
  }

  /// A key's default; empty if there is none.
  [[nodiscard]] std::string_view fallback_of(const Key& key) const {
    if (key.path == "estimator.precision" && has_requirement_) {
      return "auto";
    }
    const auto protocol = std::ranges::find(protocols(), selected_, &Protocol::name);
    if (protocol != protocols().end()) {
      const auto own = std::ranges::find(protocol->keys, key.path, &Key::path);
      if (own != protocol->keys.end() && !own->fallback.empty()) {
        return own->fallback;
      }
    }
    return key.path == "ring.protocol" && follows_network_ ? std::string_view(selected_)
                                                           : key.fallback;
  }

  /// A fix for a mistyped key should not lead to the other kind of study.
  [[nodiscard]] bool suggests(const Key& key) const {
    const Key& top = *key_at(key.path.substr(0, key.path.find('.')));
    return undecided_ || (admits(top) && (admits(key) || !names_study(key)));
  }

  [[nodiscard]] std::string refusal(const Key& key) const {
    if (names_study(key)) {
      return fmt::format("{} belongs to a study with '{}', and this one has '{}'; remove it",
                         key.path, key.only, study_);
    }
    return fmt::format("{} does not apply to {}, only to {}; remove it", key.path, selected_,
                       with_commas(key.only));
  }

 private:
  static bool names_study(const Key& key) { return key.only == "ring" || key.only == "network"; }

  void select(const Node& map, std::string_view section, std::string_view name) {
    const std::string path = fmt::format("{}.{}", section, name);
    const Node* given = map.find(name);
    const bool swept = std::ranges::any_of(swept_, [&](std::string_view key) {
      return key == section || (key.starts_with(section) && name_in(key) == name);
    });
    if (swept) {
      selected_.clear();
    } else if (given != nullptr && !given->removed) {
      selected_ = lower_case(trimmed(given->text));
    } else {
      selected_ = key_at(path)->fallback;
    }
  }

  /// A ring that is given a network runs that network's protocol by default.
  void follow_network(const Node& root, const Node& ring) {
    const Node* protocol = ring.find("protocol");
    const Node* network = root.find("network");
    const bool swept = std::ranges::any_of(
        swept_, [](std::string_view key) { return key == "network" || key == "network.topology"; });
    follows_network_ = (protocol == nullptr || protocol->removed) &&
                       (swept || (network != nullptr && !network->removed));
    if (follows_network_ && (swept || selected_.empty())) {
      selected_.clear();
    } else if (follows_network_) {
      const Node* topology = network->find("topology");
      selected_ = protocol_for(topology != nullptr ? lower_case(trimmed(topology->text)) : "").name;
    }
  }

  std::string_view study_;
  bool follows_network_ = false;
  /// The file has neither a ring nor a network.
  bool undecided_;
  bool has_requirement_;
  std::vector<std::string> swept_;
  std::string selected_;
};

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

std::string likely_fix(std::string_view section, std::string_view unknown, const Scope& scope) {
  if (unknown.find_first_of(":=") != std::string_view::npos) {
    return "write a colon and a space between a key and its value";
  }
  // Cut short, since an edit distance takes time in proportion to the length.
  const std::string name = lower_case(unknown.substr(0, 64));
  std::vector<std::string_view> names;
  for (const Key* key : keys_in(section)) {
    if (scope.suggests(*key)) {
      names.push_back(name_in(key->path));
    }
  }
  if (names.empty()) {
    return fmt::format("'{}' belongs to the other kind of study", section);
  }
  const std::string_view nearest = std::ranges::min(
      names, {}, [&](std::string_view other) { return edit_distance(name, other); });
  const std::size_t distance = edit_distance(name, nearest);
  for (const Key& key : key_table()) {
    if (distance > 0 && scope.suggests(key) && (name_in(key.path) == name || key.path == name)) {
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
  if (may_be_list(section) && node.kind == Node::Kind::list) {
    std::ranges::for_each(node.children, visit);
  } else {
    visit(node);
  }
}

/// Refuses unknown keys. If `spared` is given, it also refuses the keys outside it that the scope
/// does not admit.
void check_section(const Node& node, std::string_view section, const Scope& outer,
                   std::optional<std::span<const std::string_view>> spared) {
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
    const Scope scope = outer.within(map, section);
    for (const Node& child : map.children) {
      const auto key =
          std::ranges::find(known, child.key, [](const Key* own) { return name_in(own->path); });
      if (key == known.end()) {
        throw InputError(child.key_place,
                         fmt::format("unknown key {}{}; {}", quoted(child.key),
                                     section.empty() ? "" : fmt::format(" in '{}'", section),
                                     likely_fix(section, child.key, scope)));
      }
      // A ring's reader checks `repairers`, which has no default there.
      if (spared && !scope.admits(**key) && (*key)->path != "repairers" &&
          std::ranges::count(*spared, (*key)->path) == 0) {
        throw InputError(child.key_place, scope.refusal(**key));
      }
      check_section(child, (*key)->path, scope, spared);
    }
  });
}

void add_defaults_to(Node& node, std::string_view section, const Scope& outer) {
  const std::vector<const Key*> known = keys_in(section);
  if (known.empty()) {
    return;
  }
  for_each_map(node, section, [&](Node& map) {
    const Scope scope = outer.within(map, section);
    Node ordered{Node::Kind::map, map.place, {}, {}, map.key, map.key_place};
    for (const Key* key : known) {
      const std::string name(name_in(key->path));
      if (Node* given = map.find(name); given != nullptr && !given->removed) {
        add_defaults_to(ordered.put(name, std::move(*given)), key->path, scope);
      } else if (!scope.fallback_of(*key).empty() && scope.admits(*key)) {
        const Node fallback{Node::Kind::scalar, map.place, std::string(scope.fallback_of(*key))};
        add_defaults_to(ordered.put(name, fallback), key->path, scope);
      }
    }
    map = std::move(ordered);
  });
}

/// Numbers are compared by value, so that 1e-15 is the default 1.0e-15.
bool is_default(const Node& given, std::string_view fallback) {
  if (given.kind != Node::Kind::scalar) {
    return given.kind == Node::Kind::map && given.children.empty() && fallback == "{}";
  }
  const std::optional<LeadingNumber> own = leading_number(given.text);
  const std::optional<LeadingNumber> usual = leading_number(fallback);
  return own && usual ? own->number == usual->number && own->rest == usual->rest
                      : !fallback.empty() && given.text == fallback;
}

void remove_defaults_from(Node& node, std::string_view section, const Scope& outer) {
  const std::vector<const Key*> known = keys_in(section);
  if (known.empty()) {
    return;
  }
  for_each_map(node, section, [&](Node& map) {
    const Scope scope = outer.within(map, section);
    for (const Key* key : known) {
      if (Node* given = map.find(name_in(key->path))) {
        remove_defaults_from(*given, key->path, scope);
        if (scope.admits(*key) && is_default(*given, scope.fallback_of(*key))) {
          map.erase(name_in(key->path));
        }
      }
    }
    std::ranges::stable_sort(map.children, {}, &Node::key);
  });
}

}  // namespace

bool may_be_list(std::string_view section) {
  return section == "traffic" || section == "network" || section == "faults.script";
}

std::string_view name_in(std::string_view path) { return path.substr(path.rfind('.') + 1); }

std::vector<const Key*> keys_in(std::string_view section) {
  std::vector<const Key*> found;
  for (const Key& key : key_table()) {
    if (section_of(key.path) == section) {
      found.push_back(&key);
    }
  }
  return found;
}

const Key* key_at(std::string_view path) {
  const auto key = std::ranges::find(key_table(), path, &Key::path);
  return key != key_table().end() ? &*key : nullptr;
}

std::string values_of(const Key& key) {
  const auto& [dimension, range, words] = key.takes;
  if (dimension != nullptr) {
    return fmt::format("{} in {}", dimension->name, dimension->usual_units);
  }
  if (range) {
    return fmt::format("a {}number {}", range->whole ? "whole " : "", range->text);
  }
  return words.empty() ? "" : "one of " + with_commas(words);
}

std::string summary_of(const Key& key) {
  const std::string values = values_of(key);
  std::string text = key.help + (values.empty() ? "" : " Takes " + values + ".");
  if (key.takes.words.empty()) {
    text += fmt::format(" For example: {}.", key.example);
  }
  if (!key.fallback.empty() && keys_in(key.path).empty()) {
    text += fmt::format(" Default: {}.", key.fallback);
  }
  return key.only.empty() ? text : fmt::format("{} Only for: {}.", text, with_commas(key.only));
}

std::string example_of(std::string_view path) {
  const Key* key = key_at(path);
  return fmt::format("{}: {}", name_in(path), key != nullptr ? key->example : "...");
}

void check_keys(const Node& root) { check_section(root, "", Scope(root), {}); }

void check_scope(const Node& root, std::span<const std::string_view> spared) {
  check_section(root, "", Scope(root), spared);
}

bool is_reliability_study(const Node& root) {
  const auto has = [&](std::string_view section) {
    const Node* given = root.find(section);
    return (given != nullptr && !given->removed) ||
           std::ranges::any_of(swept_keys(root), [&](std::string_view key) {
             return key.substr(0, key.find('.')) == section;
           });
  };
  return !has("ring") && (has("network") || has("components"));
}

void add_defaults(Node& root) { add_defaults_to(root, "", Scope(root)); }

void remove_defaults(Node& root) { remove_defaults_from(root, "", Scope(root)); }

}  // namespace fddisim::config
