#include "config/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cerrno>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <memory>
#include <system_error>

namespace fddisim::config {
namespace {

/// The name of a text's kind of UTF-16, or null. Without a mark, it shows in the zero half of the
/// first letter.
const char* utf16_kind(std::string_view bytes) {
  if (bytes.size() < 2 || (bytes[0] == '\0' && bytes[1] == '\0')) {
    return nullptr;
  }
  if (bytes.starts_with("\xff\xfe") || bytes[1] == '\0') {
    return "UTF-16LE";
  }
  return bytes.starts_with("\xfe\xff") || bytes[0] == '\0' ? "UTF-16BE" : nullptr;
}

std::string from_wide_encoding(std::string bytes, const char* kind, const Place& file) {
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t unread = bytes.size();
  std::size_t room = text.size();
  if (iconv_t converter = iconv_open("UTF-8", kind);
      reinterpret_cast<std::intptr_t>(converter) != -1) {
    iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
  }
  if (unread > 0) {
    throw InputError(
        file,
        fmt::format("the file starts as {:.6}, but does not go on so; save it as UTF-8", kind));
  }
  text.resize(text.size() - room);
  return text;
}

}  // namespace

std::string read_file(const std::string& path, std::size_t most_bytes) {
  const Place file{std::make_shared<const std::string>(path)};
  std::ifstream stream(path, std::ios::binary);
  std::string content;
  std::array<char, 1 << 16> block{};
  while (stream && content.size() <= most_bytes) {
    stream.read(block.data(), block.size());
    content.append(block.data(), static_cast<std::size_t>(stream.gcount()));
  }
  if (!stream.is_open() || stream.bad()) {
    throw InputError(file, fmt::format("cannot read the file ({}); check its name",
                                       std::generic_category().message(errno)));
  }
  if (content.size() > most_bytes) {
    throw InputError(
        file, fmt::format("the file is larger than {} bytes; is it the right one?", most_bytes));
  }
  return content;
}

std::string path_beside(const std::string& experiment, std::string_view name) {
  return std::filesystem::path(experiment).parent_path() / name;
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    const auto lead = static_cast<unsigned char>(text[0]);
    if (lead < 0x80) {
      text.remove_prefix(1);
      continue;
    }
    const auto length = static_cast<std::size_t>(std::countl_one(lead));
    if (length == 1 || length > 4 || length > text.size()) {
      return false;
    }
    std::uint32_t code = lead & (0x7fU >> length);
    for (std::size_t index = 1; index < length; ++index) {
      const auto byte = static_cast<unsigned char>(text[index]);
      if (std::countl_one(byte) != 1) {
        return false;
      }
      code = (code << 6U) | (byte & 0x3fU);
    }
    constexpr std::array<std::uint32_t, 5> least_code = {0, 0, 0x80, 0x800, 0x10000};
    if (code < least_code.at(length) || code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) {
      return false;
    }
    text.remove_prefix(length);
  }
  return true;
}

std::string as_utf8(std::string_view text, const Place& place) {
  if (is_utf8(text)) {
    return std::string(text);
  }
  const auto beyond_ascii = [](unsigned char byte) { return byte >= 0x80; };
  const std::size_t micro = text.find("\xb5s");
  if (micro == std::string_view::npos || std::ranges::count_if(text, beyond_ascii) > 1) {
    throw InputError(
        place, "this text is not in UTF-8, so its letters are ambiguous; save the file as UTF-8");
  }
  return std::string(text).replace(micro, 1, "µ");
}

void limit_count(std::string_view text, std::string_view marks, std::size_t most,
                 std::string_view what, const Place& file) {
  std::size_t count = 0;
  for (const char mark : marks) {
    count += static_cast<std::size_t>(std::ranges::count(text, mark));
  }
  if (count > most) {
    throw InputError(file,
                     fmt::format("the file has more than {} {}; use a part of it", most, what));
  }
}

std::string without_utf32(std::string bytes, const Place& file) {
  // The first character is a byte-order mark or in ASCII, so its upper half is zero.
  constexpr std::string_view zeros("\0\0", 2);
  const bool big_endian = bytes.starts_with(zeros);
  if (bytes.size() < 4 || big_endian == (bytes.compare(2, 2, zeros) == 0)) {
    return bytes;
  }
  return from_wide_encoding(std::move(bytes), big_endian ? "UTF-32BE" : "UTF-32LE", file);
}

std::string plain_text(std::string bytes, const Place& file) {
  if (const char* kind = utf16_kind(bytes)) {
    bytes = from_wide_encoding(std::move(bytes), kind, file);
  }
  if (bytes.find('\0') != std::string::npos) {
    throw InputError(file, "this is not a text file; export it as text in UTF-8");
  }
  constexpr std::string_view mark = "\xef\xbb\xbf";
  bytes.erase(0, bytes.starts_with(mark) ? mark.size() : 0);
  std::size_t kept = std::min(bytes.find('\r'), bytes.size());
  for (std::size_t at = kept; at < bytes.size(); ++at) {
    if (bytes[at] != '\r') {
      bytes[kept++] = bytes[at];
    } else if (bytes[at + 1] != '\n' && bytes.compare(at + 1, 2, "\r\n") != 0) {
      bytes[kept++] = '\n';
    }
  }
  bytes.resize(kept);
  if (bytes.ends_with('\x1a')) {  // the end-of-file mark of DOS
    bytes.pop_back();
  }
  if (!bytes.ends_with('\n')) {
    bytes += '\n';
  }
  return bytes;
}

}  // namespace fddisim::config
