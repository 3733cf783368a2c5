#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "config/node.hpp"

namespace fddisim::config {

/// A value in an experiment, with its dotted path. Each way of reading it throws InputError if it
/// does not fit, and shows the key's example from the key table as the fix.
class Field {
 public:
  /// `path` is as the user would address it; `key` is its entry in the key table.
  Field(const Node& node, std::string path, std::string key)
      : node_(&node), path_(std::move(path)), key_(std::move(key)) {}

  [[nodiscard]] const Node& node() const { return *node_; }
  [[nodiscard]] bool is_list() const { return node_->kind == Node::Kind::list; }
  [[nodiscard]] bool is_map() const { return node_->kind == Node::Kind::map; }
  /// Whether it is this word, in any letter case.
  [[nodiscard]] bool is(std::string_view word) const;

  [[noreturn]] void fail(std::string_view cause) const;
  /// Fails with "expected ...", what was found instead, and the example.
  [[noreturn]] void expected(std::string_view what) const;

  [[nodiscard]] std::optional<Field> find(std::string_view name) const;
  /// Fails if the key is missing.
  [[nodiscard]] Field operator[](std::string_view name) const;
  /// A part of this value that has no key of its own in the key table.
  [[nodiscard]] Field part(const Node& node) const { return {node, path_, key_}; }
  /// The items of a list, which must not be empty, or else the value itself.
  [[nodiscard]] std::vector<Field> items() const;

  /// A scalar's text, without the spaces around it. `what` is for the error if it is no scalar.
  [[nodiscard]] std::string_view text(std::string_view what = "a single value") const;
  /// A finite number, or a percentage.
  [[nodiscard]] double number() const;
  /// A number within the range that the key table gives the key.
  [[nodiscard]] double number_in_range() const;
  /// A number from `least` to `most`. `range` says so in words.
  [[nodiscard]] double number(double least, double most, std::string_view range) const;
  /// A whole number within the key table's range, or within these limits.
  [[nodiscard]] std::uint64_t whole() const;
  [[nodiscard]] std::uint64_t whole(std::uint64_t least, std::uint64_t most) const;
  [[nodiscard]] bool truth() const;
  /// The index of the value among the key table's words. Letter case does not matter.
  [[nodiscard]] std::size_t choice() const;
  /// The chosen one of the key table's words, as the table spells it.
  [[nodiscard]] std::string word() const;
  /// The index of the value among `words`, in any letter case.
  [[nodiscard]] std::size_t choice(std::span<const std::string_view> words) const;

 private:
  const Node* node_;
  std::string path_;
  std::string key_;
};

/// The finite number at the start of a text, and the rest without leading spaces.
struct LeadingNumber {
  double number;
  std::string_view rest;
};
std::optional<LeadingNumber> leading_number(std::string_view text);

std::string_view trimmed(std::string_view text);

}  // namespace fddisim::config
