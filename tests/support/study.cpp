#include "support/study.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/ring/experiment_file.hpp"

namespace fddisim::test {

const std::string middle_cell = R"(ring:
  stations: 20
  switchover: 4.22 us
traffic:
  load: 0.5
  frame: 2560 bit
deadline: 2 ttrt
faults:
  token_loss: 5.0e-5
  recovery: {uniform: [0.5 ttrt, 1.5 ttrt]}
)";

Overrides operator+(Overrides left, const Overrides& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left;
}

Overrides changes_for(const PublishedCell& cell) {
  return {fmt::format("traffic.frame={} bit", cell.frame_bits),
          fmt::format("traffic.load={}", cell.load)};
}

Overrides changes_for(const KnownMiss& known) {
  return {fmt::format("ring.stations={}", known.stations),
          fmt::format("traffic.frame={} bit", known.frame_bits),
          fmt::format("traffic.load={}", known.load),
          fmt::format("deadline={} us", known.deadline_us),
          fmt::format("faults.token_loss={}", known.token_loss)};
}

Point point_of(const Overrides& overrides, const std::string& yaml) {
  // A slow machine must not change a result, so time runs out only where a test says so.
  return config::parse_experiment(yaml, "test.yaml",
                                  Overrides{"estimator.max_time=1 h"} + overrides)
      .points.at(0);
}

PointResult result_of(const Point& point, int threads) {
  Workers workers(threads);
  return run_point(point, 0, {workers});
}

PointResult result_of(const Overrides& overrides, const std::string& yaml) {
  return result_of(point_of(overrides, yaml));
}

Outcome outcome_of(const Overrides& overrides, const std::string& yaml) {
  const PointResult result = result_of(overrides, yaml);
  INFO((result.warnings.empty() ? "" : result.warnings.front()));
  REQUIRE(result.satisfactory());
  return result.outcome.value();
}

Estimate miss_of(const Outcome& outcome) { return outcome.misses.at(0).finding.estimate; }

void check_agrees(const Estimate& estimate, double truth, double truth_error) {
  const double tolerance = 4 * std::hypot(estimate.standard_error, truth_error) + 1e-6 * truth;
  INFO("estimate ", estimate.value, ", truth ", truth, ", tolerance ", tolerance);
  CHECK(std::abs(estimate.value - truth) <= tolerance);
  CHECK(tolerance < 0.45 * truth);
}

void check_agrees(const Estimate& one, const Estimate& other) {
  check_agrees(one, other.value, other.standard_error);
}

bool warns(const PointResult& result, const std::string& part) {
  return std::ranges::any_of(result.warnings,
                             [&](const std::string& warning) { return contains(warning, part); });
}

}  // namespace fddisim::test
