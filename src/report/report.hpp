#pragma once

#include <string>
#include <vector>

#include "analysis/study/comparison.hpp"
#include "analysis/study/results.hpp"

namespace fddisim::report {

/// The version of the JSON and CSV formats. Fields may be added without changing it.
inline constexpr int format_version = 1;

/// What may differ between two runs of the same study.
struct Timing {
  Seconds seconds;
  int threads;
  std::string instruction_set;
};

/// What a command found, with a `Result` for each point of the study.
template <class Result>
struct Report {
  Value experiment;
  std::vector<Result> points;
  Timing timing;
};

using RunReport = Report<PointResult>;
using CompareReport = Report<Comparison>;

}  // namespace fddisim::report
