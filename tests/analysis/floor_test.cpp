#include <fmt/format.h>

#include <cmath>

#include "config/node.hpp"
#include "protocols/polling/formulas/exact_tail.hpp"
#include "support/study.hpp"

// Negligible answers.

namespace fddisim::test {
namespace {

const std::string small_gated_ring = R"(
ring: {stations: 3, switchover: 5 us, service: gated}
traffic: {load: 0.3, frame: {exponential: 500 byte}}
estimator: {max_time: 10 min})";

double exact_miss(const Point& point) {
  return exact_tails(polling(point)).of_all.at(0).value().probability.value();
}

TEST_CASE("a miss far below the floor is answered by a bound") {
  const PointResult result =
      result_of({"deadline=1 s", sanitized ? "estimator.floor=1e-8" : "seed=1"}, small_gated_ring);
  const Estimate miss = miss_of(result.outcome.value());
  CHECK(result.satisfactory());
  CHECK_FALSE(result.converged);
  CHECK(result.negligible(miss));
  CHECK(miss.high > 0);
  CHECK(result.warnings.empty());
}

TEST_CASE("the floor calls a miss negligible only if it is" * doctest::skip(sanitized)) {
  constexpr double floor = 1e-9;
  int negligible = 0;
  int above = 0;
  for (int deadline_us = 1000; deadline_us <= 1750; deadline_us += 125) {
    const Point point =
        point_of({fmt::format("deadline={} us", deadline_us), "estimator.floor=1e-9",
                  "estimator.precision=0.2", fmt::format("seed={}", deadline_us)},
                 small_gated_ring);
    const double exact = exact_miss(point);
    const PointResult result = result_of(point);
    const bool called = result.negligible(miss_of(result.outcome.value()));
    CAPTURE(exact);
    CHECK(result.satisfactory());
    CHECK_FALSE((called && exact > 1.5 * floor));
    CHECK_FALSE((!called && exact < floor / 2));
    negligible += called ? 1 : 0;
    above += called ? 0 : 1;
  }
  CHECK(negligible > 1);
  CHECK(above > 1);
}

TEST_CASE("a floor of 0 asks for the figure itself" * doctest::skip(sanitized)) {
  const Point point = point_of({"deadline=3.4 ms", "estimator.floor=0", "estimator.precision=0.15"},
                               small_gated_ring);
  const PointResult result = result_of(point);
  const Estimate miss = miss_of(result.outcome.value());
  CHECK(result.converged);
  check_agrees(miss, exact_miss(point));
  CHECK(miss.high < 1e-15);
  CHECK_FALSE(result.negligible(miss));
}

TEST_CASE("the published ring still converges below the floor" * doctest::skip(sanitized)) {
  const Point point = point_of({"ring.stations=1", "faults.token_loss=0", "deadline=1200 us"});
  const PointResult result = result_of(point);
  check_agrees(miss_of(result.outcome.value()), exact_miss(point));
  CHECK(result.converged);
  CHECK(result.satisfactory());
  CHECK(result.negligible(miss_of(result.outcome.value())));
}

TEST_CASE("sparse periodic traffic provably never misses or overflows") {
  for (const std::string ring : {"ring={protocol: timed-token, stations: 6, ttrt: 8 ms}",
                                 "ring={stations: 6, switchover: 4 us, service: gated}"}) {
    const std::string study = "traffic: {period: 5 ms, frame: 1000 byte, buffer: 2}";
    const Outcome outcome = outcome_of({ring, "deadline=1 ms"}, study);
    CHECK(miss_of(outcome).high == 0);
    CHECK(outcome.lost.value().dropped.high == 0);
    // Three frames that come together make the last one wait 160 us.
    CHECK(miss_of(result_of(
                      {ring, "deadline=150 us", "estimator.method=direct", "estimator.passes=1e6"},
                      study)
                      .outcome.value())
              .high > 0);
  }
}

TEST_CASE("a floor that is negative or above the target is refused") {
  CHECK_THROWS_WITH_AS(point_of({"deadline=1 ms", "estimator.floor=-1e-9"}, small_gated_ring),
                       doctest::Contains("estimator.floor"), config::InputError);
  CHECK_THROWS_WITH_AS(point_of({"target=1e-10", "estimator.floor=1e-9"}, small_gated_ring),
                       doctest::Contains("would call the target"), config::InputError);
  CHECK(point_of({"target=1e-20"}, small_gated_ring).settings.floor == 1e-20);
}

TEST_CASE("a run that lacks the time names the figure that held it up") {
  const PointResult result =
      result_of({"deadline=[100 us, 2 ms]", "estimator.precision=1e-4", "estimator.max_time=0.5 s"},
                small_gated_ring);
  CHECK_FALSE(result.answered);
  CHECK(
      (warns(result, "held up by the misses of flow all at 2 ms") || warns(result, "had settled")));
  CHECK_FALSE(result.negligible(result.outcome.value().misses.at(1).finding.estimate));
}

}  // namespace
}  // namespace fddisim::test
