#pragma once

#include <string>
#include <vector>

#include "analysis/run/selftest.hpp"
#include "report/report.hpp"

// What each command prints.

namespace fddisim::report {

std::string text_of(const RunReport& report);
/// Every table of a run, without the answer above them.
std::string all_tables_of(const RunReport& report);
std::string text_of(const CompareReport& report);
/// The settings as YAML, and then each point's stability.
std::string text_of(const CheckReport& report);
std::string text_of(const std::vector<Coverage>& cases);

}  // namespace fddisim::report
