#pragma once

#include <string>
#include <string_view>

#include "config/node.hpp"

namespace fddisim::config {

/// YAML with ASCII in place of typographic punctuation: no-break spaces outside values, curly
/// quotes around values, and dashes or bullets before the items of a list. The inside of a value
/// stays as it is, and so do the numbers of lines. The text is in UTF-8, with line feeds.
///
/// Throws InputError for a quote that is never closed, or only after further keys or items.
std::string with_plain_punctuation(std::string_view text, const Place& origin);

}  // namespace fddisim::config
