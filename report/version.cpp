#include "report/version.hpp"

namespace fddisim::report {

std::string program_version() { return FDDISIM_VERSION; }

}  // namespace fddisim::report
