#pragma once

#include <string>
#include <vector>

#include "report/report.hpp"

namespace fddisim::report {

/// The plain sentences with which a run opens, in the terminal and in the report.
struct Answer {
  /// The first is the verdict or the figure itself.
  std::vector<std::string> sentences;
  std::vector<std::string> warnings;
};

Answer answer_of(const RunReport& report);

/// A share, or that it is negligible.
std::string share_cell(const PointResult& point, const Estimate& share);

/// The misses a year, and the mean time between them; a bound if the figure is only that.
std::string per_year_cell(const MissResult& miss);
std::string time_between_cell(const MissResult& miss);

/// The value that `find` has found, or why there is none; and its interval.
std::string found_cell(const Found& found);
std::string found_interval(const Found& found);

}  // namespace fddisim::report
