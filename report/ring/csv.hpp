#pragma once

#include <string>

#include "report/report.hpp"

// Tidy CSV: one header, one observation in each row, and empty cells for what does not apply.

namespace fddisim::report {

/// A row for each point, flow, deadline and chance of token loss; without a deadline, for each
/// point and flow.
std::string csv_of(const RunReport& report);

/// A row for each point and method.
std::string csv_of(const CompareReport& report);

}  // namespace fddisim::report
