#pragma once

#include <string>
#include <string_view>

namespace fddisim::report {

/// A text that stays text in HTML and SVG, between tags or in a quoted attribute.
inline std::string markup_text(std::string_view text) {
  std::string out;
  for (const char letter : text) {
    const bool special = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    out += special ? "&#" + std::to_string(int{letter}) + ";" : std::string(1, letter);
  }
  return out;
}

}  // namespace fddisim::report
