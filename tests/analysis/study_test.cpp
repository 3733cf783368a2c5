#include "support/study.hpp"

#include <cmath>

#include "analysis/run/comparison.hpp"

namespace fddisim::test {
namespace {

const std::string two_flows = R"(
ring: {stations: 8, switchover: 4 us, service: 2-limited}
traffic:
  - {name: control, stations: 1-2, period: 1 ms, jitter: 1 ms, frame: 64 byte, deadline: 100 us}
  - {name: bulk, load: 0.5, frame: 1000 bit}
deadline: [150 us, 250 us]
estimator: {passes: 1.0e+7})";

TEST_CASE("no miss seen gives an upper bound and no convergence") {
  for (const std::string method : {"direct", "injection", "strata"}) {
    const PointResult result =
        result_of({"deadline=20 ttrt", "estimator.passes=1e7", "estimator.method=" + method});
    const Estimate miss = miss_of(result.outcome.value());
    CHECK_FALSE(result.converged);
    CHECK(warns(result, "upper bound"));
    CHECK(miss.value == 0);
    CHECK(miss.high > 1e-6);
    CHECK(miss.high < 1e-3);
  }
}

TEST_CASE("a direct run that has met no loss allows for what one would do") {
  // Long outages, once in 1e9 passes, cause far more misses than queueing does.
  const Overrides ring = {"faults.token_loss=1e-9", "faults.recovery=0.1 s", "deadline=3 ttrt"};
  const Estimate truth = miss_of(outcome_of(ring));
  const PointResult blind =
      result_of(ring + Overrides{"estimator.method=direct", "estimator.passes=2e7"});
  CHECK(miss_of(blind.outcome.value()).value < truth.low / 5);
  CHECK(miss_of(blind.outcome.value()).high > truth.value);
}

TEST_CASE("a spent budget still gives a result") {
  for (const std::string method : {"direct", "injection", "auto", "splitting"}) {
    for (const std::string time : {"1 ns", "50 ms"}) {
      CAPTURE(method);
      CAPTURE(time);
      const PointResult result = result_of(
          {"estimator.precision=1e-6", "estimator.max_time=" + time, "estimator.method=" + method});
      const Estimate miss = miss_of(result.outcome.value());
      CHECK_FALSE(result.converged);
      CHECK(warns(result, "max_time"));
      CHECK(miss.low < miss.high);
    }
  }
}

TEST_CASE("a fixed number of passes is kept to") {
  for (const std::string method : {"direct", "injection", "strata"}) {
    const Outcome outcome = outcome_of({"estimator.passes=2e7", "estimator.method=" + method});
    CHECK(static_cast<double>(outcome.passes) == near(2e7, 0.05));
  }
}

TEST_CASE("too few passes for a useful interval do not converge") {
  const PointResult result = result_of({"estimator.passes=1"});
  CHECK_FALSE(result.converged);
  CHECK(warns(result, "estimator.passes is too small"));
}

TEST_CASE("an overloaded point is named and not run") {
  const PointResult result = result_of({"traffic.load=0.9", "faults=null"});
  CHECK_FALSE(result.outcome);
  CHECK_FALSE(result.satisfactory());
  CHECK(warns(result, "overloaded"));
  CHECK(warns(result, "station 1 "));
  CHECK(warns(result, "0.8585"));  // 25.6 / (25.6 + 4.22)
}

TEST_CASE("without a deadline the precision applies to the wait or to the utilisation") {
  const Outcome waits = outcome_of({"deadline=null", "faults=null", "estimator.precision=0.001"});
  CHECK(waits.misses.empty());
  CHECK(waits.mean_wait.estimate.relative_width() <= 0.001);
  check_agrees(waits.mean_wait.estimate, middle_cell_wait);

  const Outcome full =
      outcome_of({"deadline=null", "faults=null", "traffic.load=null", "traffic.saturated=true",
                  "traffic.frame={exponential: 2560 bit}", "estimator.precision=1e-4"});
  CHECK(full.utilisation.relative_width() <= 1e-4);
  check_agrees(full.utilisation, 25.6 / (25.6 + 4.22));
}

TEST_CASE("all flows together weigh each flow by its frames") {
  const Outcome outcome = outcome_of({}, two_flows);
  REQUIRE(outcome.misses.size() == 5);
  const double control = outcome.flows.at(0).frames_per_second.value;
  const double bulk = outcome.flows.at(1).frames_per_second.value;
  CHECK(control == near(2000, 1e-3));
  check_agrees(outcome.flows[1].frames_per_second, 50000);
  CHECK(outcome.misses[2].flow == "control");
  for (std::size_t index = 0; index < 2; ++index) {
    const auto miss = [&](std::size_t at) { return outcome.misses[at].finding.estimate.value; };
    CHECK(outcome.misses[index].flow == "all");
    CHECK(outcome.misses[index].deadline == outcome.misses[3 + index].deadline);
    CHECK(miss(index) == near((control * miss(2) + bulk * miss(3 + index)) / (control + bulk)));
  }
}

TEST_CASE("a method that cannot work gives way with a warning") {
  const PointResult no_recovery = result_of({"faults=null", "estimator.method=injection"});
  CHECK(no_recovery.outcome->method == Method::direct);
  CHECK(warns(no_recovery, "faults.recovery"));
  CHECK(warns(result_of({"deadline=null", "estimator.method=splitting"}), "needs a deadline"));
  CHECK(warns(result_of({"estimator.method=direct", "estimator.extrapolate=[0.001]"}),
              "cannot extrapolate"));
  CHECK(warns(result_of({"estimator.validate=true"}), "needs method: injection"));
}

TEST_CASE("the measured speed-up in passes is near the formula's") {
  Workers workers(2);
  const Comparison comparison = compare_methods(
      point_of({"estimator.affected_passes=1000", "estimator.precision=0.03"}), 0, {workers});
  REQUIRE(comparison.runs.size() == 3);
  CHECK_FALSE(comparison.runs[0].speedup);
  const ComparedRun& injection = comparison.runs[1];
  // Each variance is known to about 7 %, and the warm-ups cost some passes.
  CHECK(injection.speedup.value().passes == near(published_cells[3].speedup, 0.35));
  CHECK(injection.speedup->seconds > 0);
  CHECK(comparison.runs[2].result.outcome->method == Method::strata);
}

}  // namespace
}  // namespace fddisim::test
