#pragma once

#include <string_view>

#include "config/node.hpp"

// Files that hold a graph in a format that is not read. Each function throws InputError, which
// names the format and a way to convert it.

namespace fddisim::config {

/// Refuses an archive, a workbook or a picture, by the first bytes of the file.
void refuse_binary_format(std::string_view bytes, const Place& file);

/// Refuses DOT, Pajek, JSON and the like. It takes the output of plain_text().
void refuse_text_format(std::string_view text, const Place& file);

/// Refuses XML whose root element, of this name, is not GraphML's.
[[noreturn]] void refuse_xml_format(std::string_view root, const Place& place);

}  // namespace fddisim::config
