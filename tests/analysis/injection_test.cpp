#include <algorithm>
#include <cmath>

#include "protocols/polling/formulas/exact_tail.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

TEST_CASE("injection gives the reference values of the published cells") {
  for (const PublishedCell& cell : published_cells) {
    if (sanitized && cell.true_miss < 4e-4) {
      continue;
    }
    CAPTURE(cell.frame_bits);
    CAPTURE(cell.load);
    const PointResult result =
        result_of(published + changes_for(cell) + Overrides{"estimator.precision=0.01"});
    REQUIRE(result.satisfactory());
    // The method is 7 and 16 % low on two cells, and at most 3.5 % on the others.
    const bool pairs_matter = cell.true_miss > 1.05 * cell.injection_miss;
    CHECK(result.warnings.size() == (pairs_matter ? 1 : 0));
    CHECK(warns(result, "pairs of losses matter") == pairs_matter);
    const Outcome& outcome = result.outcome.value();
    const InjectionReport& report = outcome.injection.value();
    check_agrees(miss_of(outcome), cell.injection_miss, cell.injection_error);
    CHECK(miss_of(outcome).relative_width() <= 0.01);
    CHECK(report.faded);
    CHECK(outcome.passes == 1000 * report.batches);
    // Four standard deviations, as measured over 30 seeds. They are twice as large in the cell
    // whose error-free stream sees only a few dozen misses.
    const double spread = cell.frame_bits == 3840 && cell.load == 0.5 ? 2 : 1;
    CHECK(report.gain.optimal_allocation == near(cell.best_allocation, 0.095 * spread));
    CHECK(report.gain.speedup == near(cell.speedup, 0.18 * spread));
    CHECK(std::abs(report.allocation - std::clamp(report.gain.optimal_allocation, 0.1, 0.9)) <
          0.06);
  }
}

TEST_CASE("direct simulation gives the true values of the published cells") {
  for (const PublishedCell& cell : published_cells) {
    if (!sanitized || cell.true_miss > 4e-4) {
      const Overrides run = {"estimator.method=direct", "estimator.precision=0.04"};
      check_agrees(miss_of(outcome_of(run + changes_for(cell))), cell.true_miss, cell.true_error);
    }
  }
}

TEST_CASE("the cell near saturation gets a long warm-up and fails the fade-out check" *
          doctest::skip(sanitized)) {
  const PointResult result = result_of(published + changes_for(nearly_saturated_cell));
  const Outcome& outcome = result.outcome.value();
  CHECK(outcome.warmup > 2'000'000);
  CHECK_FALSE(outcome.injection->faded);
  CHECK(warns(result, "fade-out check failed"));
  CHECK(outcome.injection->allocation == near(0.1, 0.15));
  check_agrees(miss_of(outcome), nearly_saturated_cell.injection_miss,
               nearly_saturated_cell.injection_error);
}

TEST_CASE("the streams of the middle cell have their reference shares on either engine") {
  for (const std::string engine : {"event", "vector"}) {
    const InjectionReport report =
        outcome_of(published + Overrides{"estimator.engine=" + engine, "estimator.passes=4e7"})
            .injection.value();
    check_agrees(report.affected, 7.52e-3);
    check_agrees(report.error_free, 7.22e-5);
    CHECK(report.last_fifth.value < 4 * 7.2e-5);
  }
}

TEST_CASE("one injection run extrapolates to other chances of loss") {
  const Outcome outcome =
      outcome_of(published + Overrides{"estimator.precision=0.02",
                                       "estimator.extrapolate=[0, 1.0e-5, 5.0e-5]"});
  const std::vector<Extrapolation>& others = outcome.misses[0].finding.extrapolated;
  check_agrees(others.at(0).estimate, known_misses[4].miss);
  check_agrees(others.at(1).estimate, known_misses[3].miss);
  CHECK(others.at(2).estimate.value == miss_of(outcome).value);
  CHECK(others[0].gain->optimal_allocation == 0);
  CHECK(others[1].gain->optimal_allocation < others[2].gain->optimal_allocation);
  CHECK(others[1].gain->optimal_speedup > others[1].gain->speedup);
}

TEST_CASE("an error-free stream that has seen nothing does not pass for zero") {
  // Nearly all misses here owe nothing to losses, and the first round is too short to see one.
  for (const std::string seed : {"1", "2", "3", "4", "5", "6"}) {
    const Overrides run = {"faults.token_loss=1e-8", "seed=" + seed};
    check_agrees(miss_of(outcome_of(published + run)), known_misses[4].miss);
  }
}

TEST_CASE("forced losses fall at random stations even with a fixed return") {
  // How long station 1 waits after a loss depends on where the token was, and 100 is 10 rotations.
  const std::string ring = R"(
ring: {stations: 10, switchover: 10 us}
traffic: {saturated: true, stations: 1, frame: 1000 bit}
deadline: 555 us
faults: {token_loss: 1.0e-7, recovery: 500 us, return: 1}
estimator: {method: injection, affected_passes: 100, precision: 0.02})";
  // It misses if the token had come 6 to 10 hops, and sends a frame in every tenth pass.
  check_agrees(miss_of(outcome_of({}, ring)), 1e-7 * 0.5 * 10);
}

TEST_CASE("too short an affected period fails the fade-out check and the pilot finds a good one") {
  const Overrides large = {"ring.stations=200",
                           "ring.switchover=1.1 us",
                           "traffic.frame=2000 bit",
                           "traffic.load=0.6",
                           "deadline=3.5 ms",
                           "faults.token_loss=1e-6",
                           "faults.recovery={uniform: [2.5 ms, 2.7 ms]}"};
  CHECK(warns(result_of(published + large), "fade-out check failed"));
  const Outcome outcome =
      outcome_of(large + Overrides{"estimator.method=injection", "estimator.precision=0.04"});
  CHECK(outcome.injection->faded);
  check_agrees(miss_of(outcome), 3.15e-4);
}

TEST_CASE("injection warns where second losses are too common to ignore") {
  CHECK(warns(result_of(published + Overrides{"faults.token_loss=3e-4"}), "too large"));
  CHECK(warns(result_of(published + Overrides{"estimator.extrapolate=[0.01]"}), "too large"));
  CHECK(result_of(published + Overrides{"estimator.extrapolate=[1.0e-4]"}).warnings.empty());
}

TEST_CASE("injection warns where pairs of losses matter, and keeps its estimate") {
  const std::string ring = R"(
ring: {stations: 8, switchover: 5 us, service: gated}
traffic: {load: 0.2, frame: {exponential: 200 byte}}
deadline: 1.1 ms
faults: {token_loss: 4.0e-4, recovery: {uniform: [0.3 ms, 1 ms]}, return: next}
estimator: {method: injection, affected_passes: 200})";
  Point point = point_of({"estimator.precision=0.02"}, ring);
  const PointResult result = result_of(point);
  CHECK(result.converged);
  CHECK(warns(result, "pairs of losses matter"));
  CHECK(warns(result, "use method: auto"));
  const double found = miss_of(*result.outcome).value;
  CHECK(found <
        0.93 * exact_tail(polling(point), 0, point.deadlines[0]).value().probability.value());
  point.settings.check_pairs = false;
  CHECK(miss_of(result_of(point).outcome.value()).value == found);

  CHECK(result_of({"deadline=500 us"}, ring).warnings.empty());
  CHECK(result_of({"faults.token_loss=1e-5"}, ring).warnings.empty());
  CHECK(warns(result_of({"faults.token_loss=1e-5", "estimator.extrapolate=[4.0e-4]"}, ring),
              "pairs of losses matter"));
}

TEST_CASE("a sorted direct run matches the streams unless pairs of losses matter") {
  const Overrides validated = published + Overrides{"estimator.validate=true"};
  const Validation good =
      outcome_of(validated + Overrides{"estimator.passes=1e8"}).injection->validation.value();
  CHECK(good.agrees);
  check_agrees(good.affected, 7.52e-3 * 1.05);
  check_agrees(good.error_free, 7.22e-5);
  // Only two losses in one rotation make a frame miss here.
  const PointResult bad = result_of(validated + Overrides{"estimator.affected_passes=50"}, R"(
ring: {stations: 10, switchover: 10 us}
traffic: {saturated: true, frame: 1000 bit}
deadline: 1 ms
faults: {token_loss: 1.0e-3, recovery: 500 us, return: next}
estimator: {passes: 1.0e+7})");
  CHECK(warns(bad, "sorted direct run does not match"));
}

}  // namespace
}  // namespace fddisim::test
