#pragma once

#include <string>

#include "analysis/value.hpp"

namespace fddisim::report {

/// A value as YAML on one line.
std::string inline_yaml(const Value& value);

/// Settings as a YAML document, with a line for each key.
std::string block_yaml(const Value& settings);

}  // namespace fddisim::report
