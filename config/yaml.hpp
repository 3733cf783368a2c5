#pragma once

#include <string>

#include "config/node.hpp"

namespace fddisim::config {

/// Reads one YAML document, in UTF-8, UTF-16 or UTF-32. An empty text gives a null node. If
/// `origin` has a line, nodes get their own lines; otherwise they get `origin` and a column,
/// which messages do not show.
///
/// Throws InputError for bad syntax or encoding, a repeated key, an alias loop, a second document,
/// or a document past the limits on nesting and size.
Node parse_yaml(const std::string& text, const Place& origin);

}  // namespace fddisim::config
