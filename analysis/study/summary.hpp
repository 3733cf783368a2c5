#pragma once

#include <span>

#include "analysis/study/experiment.hpp"
#include "analysis/study/results.hpp"

namespace fddisim {

/// Adds what a designer reads off a point's figures: verdicts, misses a year, main causes, the
/// stations' loads, and their misses over all flows. It needs no run, and may be repeated.
void add_summary(const Point& point, PointResult& result);

/// A flow's entries among the misses, one for each of its deadlines.
std::span<MissResult> misses_of(const Point& point, const Flow& flow, Outcome& outcome);

/// A share of one flow's frames that has a requirement.
struct JudgedShare {
  std::string flow;
  Estimate share;
  Probability requirement;
};

/// All such shares of a result that has its summary.
std::vector<JudgedShare> judged_shares(const Outcome& outcome);

}  // namespace fddisim
