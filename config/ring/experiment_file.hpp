#pragma once

#include <string>
#include <vector>

#include "analysis/study/experiment.hpp"
#include "config/study_file.hpp"

namespace fddisim::config {

/// Reads and checks every point of a deadline study. Throws InputError.
Experiment read_experiment(const StudyFile& file);

/// Reads the deadline study in the file at a path, with overrides (KEY=VALUE).
Experiment load_experiment(const std::string& path, const std::vector<std::string>& overrides = {});

/// Reads a deadline study from a file's content. `name` stands for the file in errors.
Experiment parse_experiment(const std::string& content, const std::string& name,
                            const std::vector<std::string>& overrides = {});

}  // namespace fddisim::config
