#pragma once

#include <string>
#include <vector>

#include "analysis/study/experiment.hpp"

namespace fddisim::config {

/// Reads an experiment file, applies the overrides (KEY=VALUE), and checks every point of its
/// sweep. Throws InputError.
Experiment load_experiment(const std::string& path, const std::vector<std::string>& overrides = {});

/// The same for a file's content. `name` stands for the file in errors.
Experiment parse_experiment(const std::string& content, const std::string& name,
                            const std::vector<std::string>& overrides = {});

}  // namespace fddisim::config
