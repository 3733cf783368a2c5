#pragma once

#include "cli/long_run/stored/saved_run.hpp"

// Format 2 is a SavedRun as one CBOR map, with named fields.

namespace fddisim::cli::stored {

Bytes write_format_2(const SavedRun& saved);

/// Throws Misfit.
SavedRun read_format_2(const Bytes& bytes);

}  // namespace fddisim::cli::stored
