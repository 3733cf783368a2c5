#include "config/field.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "config/keys.hpp"
#include "config/separators.hpp"
#include "config/typography.hpp"

namespace fddisim::config {
namespace {

std::string joined(std::string_view parent, std::string_view name) {
  return parent.empty() ? std::string(name) : fmt::format("{}.{}", parent, name);
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    const auto trim = [&](std::string_view space) {
      text.remove_prefix(text.starts_with(space) ? space.size() : 0);
      text.remove_suffix(text.ends_with(space) ? space.size() : 0);
    };
    std::ranges::for_each(std::array<std::string_view, 3>{" ", "\t", "\n"}, trim);
    // Data files trim every cell, so plain ASCII takes the short way.
    if (!text.empty() && (static_cast<unsigned char>(text.front()) >= 0x80 ||
                          static_cast<unsigned char>(text.back()) >= 0x80)) {
      std::ranges::for_each(typography::spaces, trim);
    }
  }
  return text;
}

std::optional<LeadingNumber> leading_number(std::string_view text) {
  text.remove_prefix(text.starts_with('+') ? 1 : 0);
  double number = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  if (error != std::errc{} || !std::isfinite(number)) {
    return {};
  }
  return LeadingNumber{number, trimmed({end, text.end()})};
}

bool Field::is(std::string_view word) const {
  return node_->kind == Node::Kind::scalar && lower_case(trimmed(node_->text)) == word;
}

void Field::fail(std::string_view cause) const {
  throw InputError(node_->place,
                   path_.empty() ? std::string(cause) : fmt::format("{}: {}", path_, cause));
}

void Field::expected(std::string_view what) const {
  constexpr std::array<std::string_view, 4> kinds = {"no value", "", "a list", "a map"};
  const std::string found = node_->kind == Node::Kind::scalar
                                ? quoted(node_->text)
                                : std::string(kinds.at(static_cast<std::size_t>(node_->kind)));
  const std::string advice = comma_advice(trimmed(node_->text));
  fail(fmt::format("expected {}, but found {}; {}", what, found,
                   advice.empty() ? "for example: " + example_of(key_) : advice));
}

std::optional<Field> Field::find(std::string_view name) const {
  const Node* child = node_->find(name);
  if (child == nullptr) {
    return {};
  }
  return Field(*child, joined(path_, name), joined(key_, name));
}

Field Field::operator[](std::string_view name) const {
  if (std::optional<Field> child = find(name)) {
    return *child;
  }
  throw InputError(node_->key_place.source ? node_->key_place : node_->place,
                   fmt::format("{} is missing; add, for example: {}", joined(path_, name),
                               example_of(joined(key_, name))));
}

std::vector<Field> Field::items() const {
  if (!is_list()) {
    return {*this};
  }
  if (node_->children.empty()) {
    fail(fmt::format("the list is empty; write, for example: {}", example_of(key_)));
  }
  std::vector<Field> items;
  for (const Node& child : node_->children) {
    const bool numbered = child.kind == Node::Kind::map && node_->children.size() > 1;
    items.emplace_back(child, numbered ? fmt::format("{}.{}", path_, items.size() + 1) : path_,
                       key_);
  }
  return items;
}

std::string_view Field::text(std::string_view what) const {
  if (node_->kind != Node::Kind::scalar) {
    expected(what);
  }
  return trimmed(node_->text);
}

double Field::number() const {
  const std::optional<LeadingNumber> read = leading_number(text("a number"));
  if (!read || !(read->rest.empty() || read->rest == "%")) {
    expected("a finite number");
  }
  return read->rest.empty() ? read->number : read->number / 100;
}

double Field::number(double least, double most, std::string_view range) const {
  const double value = number();
  if (value < least || value > most) {
    expected(fmt::format("a number {}", range));
  }
  return value;
}

double Field::number_in_range() const {
  const Takes::Range& range = key_at(key_)->takes.range.value();
  return number(range.least, range.most, range.text);
}

std::uint64_t Field::whole() const {
  const Takes::Range& range = key_at(key_)->takes.range.value();
  return whole(static_cast<std::uint64_t>(range.least), static_cast<std::uint64_t>(range.most));
}

std::size_t Field::choice() const {
  const std::vector<std::string> words = words_in(key_at(key_)->takes.words);
  return choice(std::vector<std::string_view>(words.begin(), words.end()));
}

std::string Field::word() const { return words_in(key_at(key_)->takes.words).at(choice()); }

std::uint64_t Field::whole(std::uint64_t least, std::uint64_t most) const {
  const std::string what = fmt::format("a whole number from {} to {}", least, most);
  const std::string_view digits = text(what);
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
  if (error != std::errc{} || end != digits.end()) {
    const std::optional<LeadingNumber> read = leading_number(digits);
    if (!read || !read->rest.empty() || read->number < 0 || read->number >= 0x1p64 ||
        read->number != std::floor(read->number)) {
      if (separators_in(digits).kind == Separators::Kind::decimal_comma) {
        fail(
            fmt::format("expected {}, but found {}; a decimal comma does not fit here, and a "
                        "list, if the key takes one, needs brackets",
                        what, quoted(digits)));
      }
      expected(what);
    }
    value = static_cast<std::uint64_t>(read->number);
  }
  if (value < least || value > most) {
    expected(what);
  }
  return value;
}

bool Field::truth() const {
  if (is("true") || is("yes") || is("on")) {
    return true;
  }
  if (!is("false") && !is("no") && !is("off")) {
    expected("true or false");
  }
  return false;
}

std::size_t Field::choice(std::span<const std::string_view> words) const {
  const auto found =
      std::ranges::find_if(words, [&](std::string_view word) { return is(lower_case(word)); });
  if (found == words.end()) {
    expected(fmt::format("{}{}", words.size() > 1 ? "one of " : "", fmt::join(words, ", ")));
  }
  return static_cast<std::size_t>(found - words.begin());
}

}  // namespace fddisim::config
