#pragma once

#include <string>
#include <string_view>

// How GML and XML write letters beyond ASCII.

namespace fddisim::config {

/// A text in UTF-8, from one in UTF-8 or else in Latin-1, which is what GML prescribes.
std::string from_utf8_or_latin1(std::string text);

/// Decodes character references such as &#246;, XML's entities, and those of Latin-1 such as
/// &ouml;. Any other ampersand stays as it is.
std::string without_entities(std::string_view text);

}  // namespace fddisim::config
