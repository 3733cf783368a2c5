#pragma once

#include "cli/long_run/stored/saved_run.hpp"

namespace fddisim::cli::stored {

/// Reads what follows the first line of a checkpoint of fddisim 0.1.0. The identity still has the
/// settings that were left at their defaults. Throws Misfit.
SavedRun read_format_1(std::string_view bytes);

}  // namespace fddisim::cli::stored
