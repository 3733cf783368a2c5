#pragma once

#include <string>

#include "report/reliability/network_report.hpp"
#include "report/report.hpp"

// One page that needs no other file and runs no script: warnings, plots, tables, cross-checks and
// settings. `name` is its title.

namespace fddisim::report {

std::string html_of(const RunReport& report, const std::string& name);
std::string html_of(const CompareReport& report, const std::string& name);
std::string html_of(const NetworkReport& report, const std::string& name);

}  // namespace fddisim::report
