#include "config/separators.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "config/typography.hpp"

namespace fddisim::config {
namespace {

constexpr std::size_t digits_in_a_group = 3;

std::size_t count_leading_digits(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

/// The runs of digits that a text starts with, and what parts them.
struct DigitGroups {
  std::vector<std::string_view> digits;
  /// One between each two groups: a comma, a point, or a space for any other separator.
  std::string marks;
  std::string_view rest;

  explicit DigitGroups(std::string_view text) : rest(text) {
    constexpr auto plain_marks = std::to_array<std::string_view>({",", ".", " ", "_", "'", "’"});
    while (const std::size_t count = count_leading_digits(rest)) {
      digits.push_back(rest.substr(0, count));
      rest.remove_prefix(count);
      const std::size_t mark = std::max(typography::leading(rest, plain_marks),
                                        typography::leading(rest, typography::spaces));
      if (mark == 0 || count_leading_digits(rest.substr(mark)) == 0) {
        break;
      }
      marks += rest[0] == ',' || rest[0] == '.' ? rest[0] : ' ';
      rest.remove_prefix(mark);
    }
  }

  /// Whether the first `count` groups are those of a whole number with its thousands parted.
  [[nodiscard]] bool are_thousands(std::size_t count) const {
    for (std::size_t index = 1; index < count; ++index) {
      if (digits[index].size() != digits_in_a_group || marks[index - 1] != marks[0]) {
        return false;
      }
    }
    return count == 1 || (digits[0].size() <= digits_in_a_group && digits[0][0] != '0');
  }

  /// The text, with a decimal point after `count` groups if more follow.
  [[nodiscard]] std::string with_point_after(std::size_t count) const {
    std::string text;
    for (std::size_t index = 0; index < digits.size(); ++index) {
      text.append(index == count ? "." : "").append(digits[index]);
    }
    return text.append(rest);
  }
};

Separators::Kind kind_of_one_mark(const DigitGroups& groups) {
  const bool exponent = groups.rest.starts_with('e') || groups.rest.starts_with('E');
  const bool both = groups.are_thousands(2) && !exponent;
  if (groups.marks[0] == '.') {
    return both ? Separators::Kind::point_before_three : Separators::Kind::none;
  }
  return both ? Separators::Kind::ambiguous : Separators::Kind::decimal_comma;
}

bool starts_with_digit(const Node& node) {
  return node.kind == Node::Kind::scalar && count_leading_digits(node.text) > 0;
}

[[noreturn]] void refuse_pieces(const Node& first, const std::string& whole) {
  throw InputError(first.place, fmt::format("between braces a comma ends a value, so {} falls "
                                            "apart; {}",
                                            quoted(whole), comma_advice(whole)));
}

}  // namespace

Separators separators_in(std::string_view text) {
  const std::string sign(text.substr(0, text.starts_with('-') || text.starts_with('+') ? 1 : 0));
  const DigitGroups groups(text.substr(sign.size()));
  const std::size_t count = groups.digits.size();
  if (count < 2 || groups.rest.find(',') != std::string_view::npos) {
    return {};
  }
  const char last = groups.marks.back();
  const std::string whole = sign + groups.with_point_after(count);
  const std::string fraction = sign + groups.with_point_after(count - 1);
  if (count == 2 && last != ' ') {
    return {kind_of_one_mark(groups), fraction, whole};
  }
  if (groups.are_thousands(count)) {
    // 100,200,300 may be a list, but no item of a list starts with a needless 0.
    const bool may_be_items = last == ',' && std::ranges::none_of(groups.digits, [](auto group) {
                                return group[0] == '0';
                              });
    return may_be_items ? Separators{Separators::Kind::none, "", whole}
                        : Separators{Separators::Kind::thousands, whole};
  }
  if (last != ' ' && last != groups.marks[0] && groups.are_thousands(count - 1)) {
    return {last == ',' ? Separators::Kind::decimal_comma : Separators::Kind::thousands, fraction};
  }
  return {};
}

std::string comma_advice(std::string_view text) {
  if (text.find(',') == std::string_view::npos) {
    return {};
  }
  const Separators found = separators_in(text);
  if (found.kind == Separators::Kind::ambiguous) {
    return fmt::format(
        "its comma may be a decimal comma or part thousands, so write {} or {}, as you mean it",
        quoted(found.plain), quoted(found.as_thousands));
  }
  if (found.kind == Separators::Kind::decimal_comma) {
    return fmt::format("for a decimal comma, use a decimal point, as in {}", quoted(found.plain));
  }
  if (found.kind == Separators::Kind::thousands) {
    return fmt::format("leave out the commas, as in {}", quoted(found.plain));
  }
  const std::string spaced = typography::replaced(typography::replaced(text, ", ", ","), ",", ", ");
  return fmt::format(
      "if the key takes a list, it needs brackets, as in {}{}", quoted("[" + spaced + "]"),
      found.as_thousands.empty() ? "" : ", and one number is " + quoted(found.as_thousands));
}

bool lists_stations(std::string_view key) {
  const std::string_view name = key.substr(key.rfind('.') + 1);
  return name == "stations" || name == "to" || name == "live_modules";
}

bool parted_by_bare_comma(const Node& first, const Node& second) {
  return starts_with_digit(first) && count_leading_digits(first.text) == first.text.size() &&
         starts_with_digit(second) && first.place.line == second.place.line &&
         std::cmp_equal(second.place.column - first.place.column, first.text.size() + 1);
}

void join_pieces_in_map(std::vector<Node>& items) {
  std::vector<Node> kept;
  for (std::size_t index = 0; index + 1 < items.size(); index += 2) {
    const Node& key = items[index];
    const bool valueless = items[index + 1].kind == Node::Kind::null && starts_with_digit(key);
    // A range of stations has no unit, unlike the end of a range of times.
    const bool station =
        std::ranges::none_of(key.text, [](char letter) { return letter >= 'A' && letter <= 'z'; });
    if (valueless && !kept.empty() && starts_with_digit(kept.back())) {
      Node& value = kept.back();
      const bool bare = parted_by_bare_comma(value, key);
      if (station && lists_stations(kept[kept.size() - 2].text)) {
        value.text += (bare ? "," : ", ") + key.text;
        continue;
      }
      if (bare) {
        std::string whole = value.text;
        for (std::size_t at = index; at + 1 < items.size() && starts_with_digit(items[at]) &&
                                     items[at + 1].kind == Node::Kind::null;
             at += 2) {
          whole += "," + items[at].text;
        }
        refuse_pieces(value, whole);
      }
    }
    if (valueless && index + 2 < items.size() && parted_by_bare_comma(key, items[index + 2]) &&
        items[index + 2].text.find_first_not_of("0123456789-") != std::string::npos) {
      refuse_pieces(key, key.text + "," + items[index + 2].text);
    }
    kept.push_back(std::move(items[index]));
    kept.push_back(std::move(items[index + 1]));
  }
  items = std::move(kept);
}

}  // namespace fddisim::config
