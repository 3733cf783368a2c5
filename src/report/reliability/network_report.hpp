#pragma once

#include <string>

#include "analysis/reliability/results.hpp"
#include "analysis/reliability/study.hpp"
#include "report/report.hpp"

// What `run` and `check` write for a reliability study.

namespace fddisim::report {

using NetworkReport = Report<reliability::NetworkResult>;

std::string text_of(const NetworkReport& report);
/// Figures that are unknown or unbounded are null.
std::string json_of(const NetworkReport& report);
/// A row for each network at each point and time.
std::string csv_of(const NetworkReport& report);

/// The settings, and then each network's components and flaws.
std::string text_of(const reliability::Study& study);
std::string json_of(const reliability::Study& study);

}  // namespace fddisim::report
