#include "config/network/markup_text.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <map>

#include "analysis/wording.hpp"
#include "config/text_file.hpp"

namespace fddisim::config {
namespace {

void append_character(std::string& text, std::int32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(code, bytes.data()));
}

std::map<std::string, std::int32_t, std::less<>> named_entities() {
  std::map<std::string, std::int32_t, std::less<>> codes = {
      {"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}};
  // The upper part of Latin-1, in order.
  constexpr std::string_view latin1 =
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg "
      "plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 "
      "iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml "
      "Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave "
      "Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil "
      "egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde "
      "ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml";
  std::int32_t code = 0xa0;
  for (const std::string& name : words_in(latin1)) {
    codes.emplace(name, code++);
  }
  return codes;
}

/// The character for what stands between & and ;, or 0.
std::int32_t character_of_entity(std::string_view name) {
  if (!name.starts_with('#')) {
    static const auto codes = named_entities();
    const auto known = codes.find(name);
    return known != codes.end() ? known->second : 0;
  }
  const bool hexadecimal = name.starts_with("#x") || name.starts_with("#X");
  name.remove_prefix(hexadecimal ? 2 : 1);
  std::int32_t code = 0;
  const char* end = std::from_chars(name.begin(), name.end(), code, hexadecimal ? 16 : 10).ptr;
  return end == name.end() && code > 0 && utf8proc_codepoint_valid(code) ? code : 0;
}

}  // namespace

std::string from_utf8_or_latin1(std::string text) {
  if (is_utf8(text)) {
    return text;
  }
  std::string converted;
  for (const char letter : text) {
    append_character(converted, static_cast<unsigned char>(letter));
  }
  return converted;
}

std::string without_entities(std::string_view text) {
  constexpr std::size_t longest_entity = 12;
  std::string plain;
  for (std::size_t at = text.find('&'); at != std::string_view::npos; at = text.find('&')) {
    plain += text.substr(0, at);
    text.remove_prefix(at + 1);
    const std::size_t end = text.substr(0, longest_entity).find(';');
    const std::int32_t code =
        end != std::string_view::npos ? character_of_entity(text.substr(0, end)) : 0;
    append_character(plain, code != 0 ? code : '&');
    text.remove_prefix(code != 0 ? end + 1 : 0);
  }
  return plain.append(text);
}

}  // namespace fddisim::config
