#pragma once

#include <string>
#include <string_view>
#include <vector>

// Names of nodes that look the same, or nearly. All texts are in UTF-8.

namespace fddisim::config {

/// One spelling for names that a reader cannot tell apart: accents are composed (Unicode's NFC),
/// each run of spaces of any kind is one plain space, and invisible characters are dropped.
std::string tidy_name(std::string_view name);

/// One spelling for names that differ only in letter case, accents, spaces or the width of letters.
std::string loose_name(std::string_view name);

/// The names that differ but have the same loose spelling, in pairs.
std::vector<std::string> names_alike(const std::vector<std::string>& names);

/// The names that are `suspect` and one slip of the pen from another, each followed by that other.
/// A different digit is no slip, nor is a different letter in a very short name.
std::vector<std::string> names_misspelt(const std::vector<std::string>& names,
                                        const std::vector<bool>& suspect);

/// The first few names for a message, in quotes.
std::string some_names(std::vector<std::string> names);

}  // namespace fddisim::config
