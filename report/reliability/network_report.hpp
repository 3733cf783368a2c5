#pragma once

#include <string>

#include "analysis/reliability/study/flaws.hpp"
#include "analysis/reliability/study/results.hpp"
#include "report/report.hpp"

// What `run` and `check` write for a reliability study.

namespace fddisim::report {

using NetworkReport = Report<reliability::NetworkResult>;
using NetworkCheckReport = Report<reliability::NetworkReview>;

std::string text_of(const NetworkReport& report);
/// Figures that are unknown or unbounded are null.
std::string json_of(const NetworkReport& report);
/// A row for each network at each point and time.
std::string csv_of(const NetworkReport& report);

/// The settings, and then each network's components and flaws.
std::string text_of(const NetworkCheckReport& report);
std::string json_of(const NetworkCheckReport& report);

}  // namespace fddisim::report
