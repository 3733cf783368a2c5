#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/value.hpp"

namespace fddisim::app {

/// All that the results of a run depend on, by name. Two runs may share work only if these agree.
using Identity = std::map<std::string, std::string>;

/// `settings` are those that are not at their defaults, so that a new key changes no identity.
/// `files` are those that the experiment names. Their content counts, and not their place.
Identity identity_of(std::string_view command, const Value& settings,
                     const std::vector<std::string>& files);

/// Removes the defaults from an identity that was made of all settings. Throws InputError if a
/// setting is not YAML.
Identity without_defaults(const Identity& whole);

/// The first difference between two identities, such as "seed is 1 there, and 2 here"; empty if
/// they agree.
std::optional<std::string> difference(const Identity& there, const Identity& here);

}  // namespace fddisim::app
