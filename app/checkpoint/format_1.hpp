#pragma once

#include "app/checkpoint/saved_run.hpp"

namespace fddisim::app::stored {

/// Reads what follows the first line of a checkpoint of fddisim 0.1.0. The identity still has the
/// settings that were left at their defaults. Throws FormatMismatch.
SavedRun read_format_1(std::string_view bytes);

}  // namespace fddisim::app::stored
