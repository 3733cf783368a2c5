#pragma once

#include "analysis/study/experiment.hpp"

namespace fddisim::config {

/// The JSON Schema (draft 7) of experiment files, from the key table. It knows the keys, their
/// defaults and examples, and the words that some allow. Other values are left to the readers.
Value experiment_schema();

}  // namespace fddisim::config
