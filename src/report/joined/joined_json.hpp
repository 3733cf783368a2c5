#pragma once

#include "analysis/study/results.hpp"
#include "report/json_parts.hpp"

namespace fddisim::report {

Json from_blame(const std::vector<Blame>& blame);
Json from_hardware(const JoinedReport& report);

}  // namespace fddisim::report
