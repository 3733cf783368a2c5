#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/node.hpp"

namespace fddisim::config {

/// Reads an experiment, or the value of an override, as people type it: in any usual encoding, with
/// typographic punctuation, decimal commas and American spelling. The result has the forms that
/// the readers of keys expect, and names stay as they were written.
///
/// `path` is the dotted key whose value the text is, or empty for a whole file. `origin` is as for
/// parse_yaml. Readings that the author should know of are added to `warnings`. Throws InputError
/// where parse_yaml does, and for an open quote or a number with two readings.
Node parse_typed_yaml(const std::string& bytes, const Place& origin, std::string_view path,
                      std::vector<std::string>& warnings);

/// The part of parse_typed_yaml that works on nodes: separators, marks and spelling.
void mend_typed_values(Node& root, std::string_view path, std::vector<std::string>& warnings);

/// A dotted key in the key table's spelling.
std::string respelled_path(std::string_view path);

}  // namespace fddisim::config
