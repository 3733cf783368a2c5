#pragma once

#include "analysis/value.hpp"

namespace fddisim::config {

/// The JSON Schema (draft 7) of experiment files, from the key table: the keys with their help,
/// defaults, examples, units, ranges and words. What depends on other keys is left to the readers.
Value experiment_schema();

}  // namespace fddisim::config
