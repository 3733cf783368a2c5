#pragma once

#include <optional>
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

/// The point that the answer speaks of: the worst that is not overloaded. Null if there is none.
const PointResult* worst_point(const std::vector<PointResult>& points);

/// The misses of that point that it speaks of: those that are worst off against their requirement,
/// or else the likeliest. Null if no deadline was given.
const MissResult* leading_miss(const PointResult& point);

/// The share, or only its upper limit if that is far above it. A run that stops on its verdict may
/// have seen only a lesser cause of the misses.
Estimate as_shown(const Estimate& share);

/// A share, or that it is negligible. A rough one that is `failing` its requirement is quoted by
/// its lower limit.
std::string share_cell(const PointResult& point, const Estimate& share, bool failing = false);

bool fails(const std::optional<Judgement>& judgement);

/// The misses a year, and the mean time between them; a bound if the figure is only that.
std::string per_year_cell(const MissResult& miss);
std::string time_between_cell(const MissResult& miss);

/// The value that `find` has found, or why there is none; and its interval.
std::string found_cell(const Found& found);
std::string found_interval(const Found& found);

}  // namespace fddisim::report
