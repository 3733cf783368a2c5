#pragma once

#include "cli/commands.hpp"
#include "config/study_file.hpp"

// `run` and `check` for a file with `network` in place of `ring`.

namespace fddisim::cli {

ExitStatus run_reliability(const config::StudyFile& file, const Options& options, Console console);
ExitStatus check_reliability(const config::StudyFile& file, const Options& options,
                             Console console);

}  // namespace fddisim::cli
