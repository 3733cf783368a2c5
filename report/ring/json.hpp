#pragma once

#include <string>
#include <vector>

#include "analysis/run/selftest.hpp"
#include "report/report.hpp"

// Figures that are unknown or unbounded are null.

namespace fddisim::report {

std::string json_of(const RunReport& report);
std::string json_of(const CompareReport& report);
/// The settings, and each point's stability.
std::string json_of(const CheckReport& report);
std::string json_of(const std::vector<Coverage>& cases);
std::string json_of(const Value& value);

}  // namespace fddisim::report
