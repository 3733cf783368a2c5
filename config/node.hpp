#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/value.hpp"

namespace fddisim::config {

/// Where something was written: in a file, in an argument of the command line, or at the path of a
/// key in settings that a program has built.
struct Place {
  std::shared_ptr<const std::string> source;
  /// The line and the column count from 1, and are 0 where there are no lines.
  int line = 0;
  int column = 0;
};

/// Bad input. Its text has the place, the cause and, where there is one, the likely fix.
class InputError : public std::runtime_error {
 public:
  InputError(const Place& place, std::string_view cause);
};

/// A YAML value, with aliases and merge keys resolved and no repeated keys.
struct Node {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  Place place;
  /// A scalar's text.
  std::string text = {};
  /// A list's items, or a map's values in the order of the file.
  std::vector<Node> children = {};
  /// For a map's value: its key, and where that was written.
  std::string key = {};
  Place key_place = {};
  /// A map's value that an override has taken out. It stays until its key has been checked.
  bool removed = false;

  /// A map's value, or null.
  [[nodiscard]] const Node* find(std::string_view name) const;
  Node* find(std::string_view name);
  /// Adds a value to a map, or replaces it.
  Node& put(std::string name, Node value);
  void erase(std::string_view name);
};

/// Whether the values of a key are names, which stay text even if they look like numbers.
bool holds_names(std::string_view key);

/// Converts a node to a Value. Numbers and truth values get their types; names and all else stay
/// text.
Value value_of(const Node& node);

/// A user's text for a message: in quotes, shortened, and with control characters made visible.
/// It is an object, because a function would lose to std::quoted wherever <iomanip> is in sight.
struct Quoter {
  std::string operator()(std::string_view text) const;
};
inline constexpr Quoter quoted;

/// The bytes of the control character that a text starts with, or 0. A terminal may obey one.
std::size_t control_length(std::string_view text);
/// The text with a space for each control character.
std::string without_controls(std::string_view text);

std::string lower_case(std::string_view text);

}  // namespace fddisim::config
