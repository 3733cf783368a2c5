#pragma once

#include <string>
#include <vector>

#include "analysis/study/selftest.hpp"
#include "report/report.hpp"

// Figures that are unknown or unbounded are null.

namespace fddisim::report {

std::string json_of(const RunReport& report);
std::string json_of(const CompareReport& report);
/// The settings, and each point's stability.
std::string json_of(const Experiment& experiment);
std::string json_of(const std::vector<Coverage>& cases);
std::string json_of(const Value& value);

/// A text in double quotes, with escapes that JSON and YAML both read.
std::string json_string(const std::string& text);

}  // namespace fddisim::report
