#include <cmath>

#include "analysis/run/selftest.hpp"
#include "analysis/run/target_search.hpp"
#include "protocols/polling/solved_rings.hpp"
#include "support/random_rings.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

/// A frame misses a deadline of (0.2 + 0.5 (k - 1)) ms if k of the 10 passes before it lose the
/// token.
const std::string saturated_ring = R"(
ring: {stations: 10, switchover: 10 us}
traffic: {saturated: true, frame: 1000 bit}
faults: {recovery: 500 us, return: next})";

double at_least_of_ten(int losses, double p) {
  double sum = 0;
  double ways = 1;
  for (int count = 1; count <= 10; ++count) {
    ways *= (11.0 - count) / count;
    sum += count >= losses ? ways * std::pow(p, count) * std::pow(1 - p, 10 - count) : 0;
  }
  return sum;
}

TEST_CASE("auto gives every reference value down to 2e-15") {
  for (const KnownMiss& known : known_misses) {
    if (sanitized && known.miss < 1e-9) {
      continue;
    }
    CAPTURE(known.miss);
    const Outcome outcome = outcome_of(changes_for(known));
    check_agrees(miss_of(outcome), known.miss, known.miss * known.relative_error);
    CHECK(outcome.splitting.has_value() == (known.miss < 1e-7));
    CHECK_FALSE(outcome.reason.empty());
  }
}

TEST_CASE("auto gives the true values of the published cells") {
  for (const PublishedCell& cell : published_cells) {
    const Outcome outcome = outcome_of(
        changes_for(cell) + Overrides{sanitized ? "seed=1" : "estimator.precision=0.02"});
    check_agrees(miss_of(outcome), cell.true_miss, cell.true_error);
  }
}

TEST_CASE("auto falls back to direct simulation near saturation" * doctest::skip(sanitized)) {
  const Outcome outcome =
      outcome_of(changes_for(nearly_saturated_cell) + Overrides{"estimator.affected_passes=1000"});
  CHECK(outcome.method == Method::direct);
  CHECK(contains(outcome.reason, "before one has faded"));
  check_agrees(miss_of(outcome), nearly_saturated_cell.true_miss, nearly_saturated_cell.true_error);
}

TEST_CASE("the breakdown by losses has the reference parts and adds up") {
  const Outcome outcome =
      outcome_of(changes_for(published_cells[5]) + Overrides{"estimator.method=strata",
                                                             "estimator.affected_passes=1000",
                                                             "estimator.precision=0.03"});
  const std::vector<LossShare>& causes = outcome.misses[0].finding.causes;
  check_agrees(causes.at(1).estimate, 1.320e-5);
  check_agrees(causes.at(2).estimate, 3.68e-6);
  CHECK(causes.at(0).estimate.value == 0);
  CHECK(causes.at(0).estimate.high > 0);
  double sum = 0;
  for (const LossShare& cause : causes) {
    sum += cause.estimate.value;
  }
  CHECK(sum == near(miss_of(outcome).value));
}

TEST_CASE("strata extrapolate to chances of loss at which injection is wrong") {
  const Outcome outcome = outcome_of({"faults.token_loss=1e-5", "estimator.precision=0.03",
                                      "estimator.extrapolate=[1.0e-3, 3.0e-4, 1.0e-4, 0]"});
  REQUIRE(outcome.method == Method::strata);
  check_agrees(miss_of(outcome), known_misses[3].miss, known_misses[3].miss * 0.007);
  const std::vector<Extrapolation>& others = outcome.misses[0].finding.extrapolated;
  for (std::size_t index = 0; index < 4; ++index) {
    check_agrees(others.at(index).estimate, known_misses[index < 3 ? index : 4].miss);
    CHECK(others[index].estimate.relative_width() <= 0.03);
  }
}

TEST_CASE("strata and splitting give the exact chance of several losses in one rotation") {
  for (const std::string engine : {"event", "vector"}) {
    for (const std::string method : {"auto", "splitting"}) {
      CAPTURE(engine);
      CAPTURE(method);
      const Outcome outcome =
          outcome_of({"faults.token_loss=1e-4", "deadline=[0.7 ms, 1.7 ms]",
                      "estimator.engine=" + engine, "estimator.method=" + method},
                     saturated_ring);
      check_agrees(outcome.misses[0].finding.estimate, at_least_of_ten(2, 1e-4));
      check_agrees(outcome.misses[1].finding.estimate, at_least_of_ten(4, 1e-4));
      if (sanitized) {
        break;
      }
    }
  }
}

TEST_CASE("splitting inside strata extrapolates exactly" * doctest::skip(sanitized)) {
  const Outcome outcome = outcome_of(
      {"faults.token_loss=1e-4", "deadline=2.7 ms", "estimator.extrapolate=[3.0e-5, 1.0e-3]"},
      saturated_ring);
  REQUIRE(outcome.splitting);
  check_agrees(miss_of(outcome), at_least_of_ten(6, 1e-4));
  for (const Extrapolation& other : outcome.misses[0].finding.extrapolated) {
    check_agrees(other.estimate, at_least_of_ten(6, other.token_loss.value()));
  }
}

TEST_CASE("every method agrees with direct simulation on random rings") {
  for (std::uint64_t seed = 200; seed < (sanitized ? 201 : 216); ++seed) {
    CAPTURE(seed);
    Point point;
    PollingRing ring = random_ring(seed);
    ring.faults.token_loss = Probability(2e-4);
    point.ring = model_of(ring);
    point.flows_apart = true;
    point.settings = {.method = Method::direct, .precision = 0.05, .max_time = 1h};
    for (Flow& flow : polling(point).flows) {
      flow.deadlines = {100us};
    }
    const Outcome direct = result_of(point).outcome.value();
    for (const Method method : {Method::strata, Method::splitting}) {
      point.settings.method = method;
      const Outcome outcome = result_of(point).outcome.value();
      CHECK(outcome.method == method);
      check_agrees(outcome.mean_wait.estimate, direct.mean_wait.estimate);
      for (std::size_t miss = 0; miss < direct.misses.size(); ++miss) {
        check_agrees(outcome.misses[miss].finding.estimate, direct.misses[miss].finding.estimate);
      }
    }
  }
}

TEST_CASE("a rare long outage is not overlooked") {
  // Only the long outage makes the ten frames that it holds up miss.
  for (const std::string method : {"auto", "splitting"}) {
    const Overrides run = {"faults.token_loss=1e-6", "deadline=2 ms", "estimator.method=" + method};
    const Overrides bin = {"faults.recovery={histogram: {50 us: 1, 5 ms: 1.0e-7}}"};
    check_agrees(miss_of(outcome_of(run + bin, saturated_ring)), 10 * 1e-6 * 1e-7);
    if (!sanitized) {
      const Overrides tail = {"faults.recovery={exponential: 100 us}"};
      check_agrees(miss_of(outcome_of(run + tail, saturated_ring)), 10 * 1e-6 * std::exp(-18.1));
    }
  }
}

TEST_CASE("methods that leave outages to chance allow for a rare one that they have not met") {
  // The long outages, one in 10,000, add a third to the misses of the short ones.
  const Overrides ring = {"faults.recovery={histogram: {0.5 ms: 9999, 50 ms: 1}}"};
  const Estimate truth = miss_of(outcome_of(ring + Overrides{"estimator.precision=0.04"}));
  check_agrees(truth, 3.74e-4, 0.05e-4);  // from direct runs
  for (const Overrides& run : {Overrides{"estimator.method=direct", "estimator.passes=3e7"},
                               Overrides{"estimator.method=injection", "estimator.passes=6e6",
                                         "estimator.affected_passes=1000"}}) {
    // Any one interval may fall short by chance. Without the allowance, nearly all would.
    int reaching = 0;
    for (int seed = 1; seed <= 9; ++seed) {
      const Overrides own = {"seed=" + std::to_string(seed)};
      reaching += miss_of(result_of(ring + run + own).outcome.value()).high > 3.74e-4 ? 1 : 0;
    }
    CHECK(reaching >= 6);
  }
}

TEST_CASE("forced losses do not lock onto periodic traffic") {
  const std::string ring = R"(
ring: {stations: 1, switchover: 4 us}
traffic: {period: 1000 us, frame: 10000 bit}
deadline: 400 us
faults: {token_loss: 1.0e-4, recovery: 500 us}
estimator: {precision: 0.05})";
  const Estimate direct = miss_of(outcome_of({"estimator.method=direct"}, ring));
  check_agrees(miss_of(outcome_of({"estimator.method=strata"}, ring)), direct);
  check_agrees(miss_of(outcome_of({"estimator.method=injection"}, ring)), direct);
}

TEST_CASE("a target gives the deadline whose exact tail it is") {
  const KnownMiss& known = known_misses[sanitized ? 8 : 9];
  Point point =
      point_of(changes_for(known) + Overrides{"deadline=null", "estimator.precision=0.05"});
  point.target = Probability(known.miss);
  const PointResult result = result_of(point);
  REQUIRE(result.satisfactory());
  const Estimate deadline = result.outcome->target.value().deadline;
  const double exact = known.deadline_us * 1e-6;
  // The tail falls by 10 % in 3 us, and the interval's arms are 1.6 standard errors.
  CHECK(std::abs(deadline.value - exact) < 7.5e-6);
  CHECK(deadline.low < deadline.value);
  CHECK(deadline.value < deadline.high);
  CHECK(deadline.high - deadline.low < 12e-6);
  CHECK(result.outcome->misses.size() > 20);
  CHECK(result.outcome->checks.size() > 20);
}

TEST_CASE("a tail curve is inverted between its points and bounded by their intervals") {
  const auto at = [](Ticks deadline, double miss) {
    return MissResult{"all", deadline, {{miss, miss / 2, miss * 2, 0}, {}}};
  };
  const std::vector curve = {at(1ms, 1e-3), at(2ms, 1e-5), at(3ms, 1e-7), at(4ms, 1e-9)};
  const Estimate between = invert_tail(curve, Probability(1e-6));
  CHECK(between.value == near(2.5e-3));
  CHECK(between.low == near(2e-3));
  CHECK(between.high == near(3e-3));
  const Estimate on_a_point = invert_tail(curve, Probability(1e-5));
  CHECK(on_a_point.low == near(1e-3));
  CHECK(on_a_point.high == near(3e-3));
  CHECK(std::isinf(invert_tail(curve, Probability(1e-12)).high));
  const std::vector blind = {at(1ms, 1e-3), MissResult{"all", 2ms, {{0, 0, 1e-6, 0}, {}}}};
  CHECK(std::isinf(invert_tail(blind, Probability(1e-9)).value));
}

TEST_CASE("intervals cover the exact answers at their nominal rate") {
  Workers workers(2);
  int runs = 0;
  int covered = 0;
  for (const SolvedCase& solved : solved_polling_rings()) {
    if (sanitized && solved.runs < 100) {
      continue;
    }
    const Coverage coverage =
        measure_coverage(solved, solved.runs / (sanitized ? 100 : 5), 7, {workers});
    CAPTURE(coverage.name);
    CHECK(coverage.plausible());
    CHECK(coverage.mean == near(coverage.exact, 4 * solved.point.settings.precision / 1.645 /
                                                    std::sqrt(coverage.runs)));
    runs += coverage.runs;
    covered += coverage.covered;
  }
  CHECK(Coverage{"", Method::direct, 0, 0, Probability(0.9), runs, covered}.plausible());
  CHECK_FALSE(Coverage{"", Method::direct, 0, 0, Probability(0.9), 1000, 860}.plausible());
}

}  // namespace
}  // namespace fddisim::test
