#pragma once

#include <string>
#include <vector>

#include "cli/commands.hpp"

namespace fddisim::cli {

/// The whole program. `arguments` are those after its name.
ExitStatus execute(std::vector<std::string> arguments, Console console);

}  // namespace fddisim::cli
