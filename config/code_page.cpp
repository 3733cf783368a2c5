#include "config/code_page.hpp"

#include <algorithm>
#include <array>

#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

/// The characters of the bytes 0x80 to 0x9f. The bytes above them are those of Latin-1.
constexpr std::array<std::string_view, 32> windows_1252_extras = {
    "€",    "\x81", "‚", "ƒ", "„", "…", "†", "‡", "ˆ", "‰", "Š", "‹", "Œ", "\x8d", "Ž", "\x8f",
    "\x90", "‘",    "’", "“", "”", "•", "–", "—", "˜", "™", "š", "›", "œ", "\x9d", "ž", "Ÿ"};

std::string windows_character(unsigned char byte) {
  if (byte < 0x80) {
    return {static_cast<char>(byte)};
  }
  if (byte < 0xa0) {
    return std::string(windows_1252_extras.at(byte - 0x80U));
  }
  return {static_cast<char>(0xc0U | (byte >> 6U)), static_cast<char>(0x80U | (byte & 0x3fU))};
}

/// The bytes of the Latin letter or punctuation mark in UTF-8 that a text starts with, or 0. A line
/// that two editors have saved has both encodings, and these sequences mean nothing in a code page.
std::size_t kept_utf8_length(std::string_view text) {
  const bool letter = text.starts_with('\xc2') || text.starts_with('\xc3');
  if (!letter && !text.starts_with('\xe2')) {
    return 0;
  }
  const std::size_t length = letter ? 2 : 3;
  return is_utf8(text.substr(0, length)) ? length : 0;
}

}  // namespace

RecodedText recode_windows_lines(std::string_view bytes) {
  RecodedText result;
  for (int number = 1; !bytes.empty(); ++number) {
    std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size() - 1) + 1);
    bytes.remove_prefix(line.size());
    // Only the comment may be in the code page.
    if (const std::string_view values = line.substr(0, line.find('#')); is_utf8(values)) {
      result.text += values;
      line.remove_prefix(values.size());
    }
    if (is_utf8(line)) {
      result.text += line;
      continue;
    }
    if (!line.starts_with('#')) {
      result.recoded_lines.push_back(number);
    }
    while (!line.empty()) {
      const std::size_t kept = kept_utf8_length(line);
      result.text += kept > 0 ? std::string(line.substr(0, kept))
                              : windows_character(static_cast<unsigned char>(line[0]));
      line.remove_prefix(std::max<std::size_t>(kept, 1));
    }
  }
  return result;
}

}  // namespace fddisim::config
