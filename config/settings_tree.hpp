#pragma once

#include <string>

#include "config/node.hpp"

namespace fddisim::config {

/// The nodes of settings that a program has built, and that therefore have no lines. The place of
/// each is its dotted path, with items counted from 1 as in overrides; that of the root is `name`.
/// The caller keeps the tree within limits::nesting and limits::values.
Node nodes_of_tree(const Value& settings, const std::string& name);

}  // namespace fddisim::config
