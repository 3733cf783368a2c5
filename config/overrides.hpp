#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/node.hpp"

namespace fddisim::config {

/// Sets the value at a dotted path, making the maps on the way; a null value removes it. An item
/// of a list goes by its name or its number, and an only item may be left out of the path. `place`
/// is where the path was written.
void set_path(Node& root, std::string_view path, Node value, const Place& place);

/// Applies KEY=VALUE from the command line. Setting a swept key takes it out of the sweep, and
/// sweep.KEY=LIST puts it in. The sweep's keys must be flat. `warnings` is as for parse_typed_yaml.
void apply_override(Node& root, const std::string& assignment, std::vector<std::string>& warnings);

}  // namespace fddisim::config
