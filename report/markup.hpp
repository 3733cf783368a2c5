#pragma once

#include <string>
#include <string_view>

namespace fddisim::report {

/// A text that stays text in HTML and SVG, between tags or in a quoted attribute. Control
/// characters, which XML cannot hold, become spaces.
inline std::string markup_text(std::string_view text) {
  std::string out;
  for (const char letter : text) {
    const bool special = std::string_view("<>&\"'").find(letter) != std::string_view::npos;
    const bool control = static_cast<unsigned char>(letter) < ' ' && letter != '\n';
    if (special) {
      out += "&#" + std::to_string(int{letter}) + ";";
    } else {
      out += control ? ' ' : letter;
    }
  }
  return out;
}

}  // namespace fddisim::report
