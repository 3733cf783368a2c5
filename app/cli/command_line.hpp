#pragma once

#include <string>
#include <vector>

#include "app/cli/commands.hpp"

namespace fddisim::app {

/// Runs the whole program. `arguments` are those after its name.
ExitStatus execute(std::vector<std::string> arguments, Console console);

}  // namespace fddisim::app
