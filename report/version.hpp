#pragma once

#include <string>

namespace fddisim::report {

std::string program_version();

}  // namespace fddisim::report
