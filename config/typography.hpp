#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>

/// The characters that word processors, web pages and keyboards put in place of ASCII ones.
namespace fddisim::config::typography {

using Marks = std::span<const std::string_view>;

/// No-break, typographic and ideographic spaces.
inline constexpr auto spaces = std::to_array<std::string_view>(
    {"\u00a0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200a", "\u202f", "\u3000"});
/// The zero-width space, the word joiner, the byte-order mark and the soft hyphen.
inline constexpr auto invisibles =
    std::to_array<std::string_view>({"\u200b", "\u2060", "\ufeff", "\u00ad"});
/// Hyphens, dashes and the minus sign.
inline constexpr auto dashes =
    std::to_array<std::string_view>({"\u2010", "\u2011", "\u2012", "\u2013", "\u2014", "\u2212"});
inline constexpr auto double_quotes = std::to_array<std::string_view>({"“", "”", "„", "«", "»"});
inline constexpr auto single_quotes = std::to_array<std::string_view>({"‘", "’", "‚"});

/// The bytes of the mark that a text starts with, or 0.
inline std::size_t leading(std::string_view text, Marks marks) {
  const auto found =
      std::ranges::find_if(marks, [&](std::string_view mark) { return text.starts_with(mark); });
  return found != marks.end() ? found->size() : 0;
}

/// The text with `plain` in place of each of the marks.
inline std::string replaced(std::string_view text, Marks marks, std::string_view plain) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = leading(text, marks);
    result += length > 0 ? plain : text.substr(0, 1);
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

inline std::string replaced(std::string_view text, std::string_view mark, std::string_view plain) {
  return replaced(text, Marks(&mark, 1), plain);
}

}  // namespace fddisim::config::typography
