#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "config/node.hpp"

namespace fddisim::config {

/// The bytes of a file. Throws InputError if it cannot be read or has more than `most_bytes`.
std::string read_file(const std::string& path, std::size_t most_bytes);

/// The path of a file that an experiment names: it is relative to the experiment's own.
std::string path_beside(const std::string& experiment, std::string_view name);

bool is_utf8(std::string_view text);

/// A value's text in UTF-8. It may also come in a Windows code page if its only letter beyond ASCII
/// is the micro sign of a unit, which those pages share. Throws InputError for any other.
std::string as_utf8(std::string_view text, const Place& place);

/// Throws InputError if more than `most` of a file's letters are among `marks`. It is for the marks
/// that a reader would keep something in memory for, and `what` names those things.
void limit_count(std::string_view text, std::string_view marks, std::size_t most,
                 std::string_view what, const Place& file);

/// A file's text without its byte-order mark, with a line feed at the end of each line, and
/// converted to UTF-8 if it was in UTF-16. Other bytes are left as they are, so that a reader need
/// refuse a code page only in the text that it uses. Throws InputError for a binary file.
std::string plain_text(std::string bytes, const Place& file);

/// The bytes in UTF-8 if they are in UTF-32, and otherwise as they are.
std::string without_utf32(std::string bytes, const Place& file);

}  // namespace fddisim::config
