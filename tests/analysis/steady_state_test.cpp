#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/study/simulation.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

const std::string lossy_mac = R"(
ring: {protocol: timed-token, stations: 6, fibre: 2 km, ttrt: 3 ms}
traffic: {class: sync, load: 0.06, frame: 400 byte}
deadline: 5 ms
faults: {token_loss: 0.3}
)";

const std::string control_and_data = R"(
ring: {stations: 4, switchover: 5 us}
traffic:
  - {name: control, stations: 1-2, period: 1 ms, frame: 100 byte}
  - {name: data, load: 0.3, frame: 500 byte}
deadline: 200 us
)";

std::vector<Check> rate_checks(std::vector<Check> checks) {
  std::erase_if(checks, [](const Check& check) { return !contains(check.name, "frame rate"); });
  return checks;
}

/// Runs `model` as if it were the point's ring.
Simulation simulate_as(const Point& point, const SimulationModel& model) {
  Workers workers(2);
  Job job{model, point.settings, workers, {}, StreamKey(point.seed), Timer(workers)};
  return simulate(point, job);
}

/// The share of a ring's frames that are neither sent nor dropped in so many passes.
double share_left_queued(const Point& point, Passes passes) {
  const SimulationModel model = point.ring->simulation(Engine::event);
  Rings rings = model.make_rings(StreamKey(1), Losses::random);
  Tally tally(model.columns, rings.size());
  rings.advance(std::vector<Passes>(rings.size(), passes), tally);
  const Measure& rate = model.measures.list[model.measures.of_flow[0].frame_rate];
  double frames = 0;
  double seconds = 0;
  for (std::size_t ring = 0; ring < rings.size(); ++ring) {
    frames += tally[rate.numerator[0]][ring];
    seconds += tally[Columns::time][ring];
  }
  return 1 - frames / seconds / point.ring->flows()[0].rate();
}

TEST_CASE("a ring that its outages overload is named as overloaded") {
  const PointResult result = result_of({}, lossy_mac);
  CHECK_FALSE(result.outcome);
  CHECK(warns(result, "overloaded"));
  // Station 6 wins every claim, so the token has the longest way to station 5.
  CHECK(result.capacity.station == 4);
  CHECK(point_of({"faults.token_loss=0.03"}, lossy_mac).ring->capacity().stable());
}

TEST_CASE("under outages a queue starts to grow near the capacity") {
  for (const Overrides& faults : std::vector<Overrides>{
           {"faults.token_loss=0.15"},
           {"faults.token_loss=0.1", "traffic.class=async", "traffic.stations=5"},
           {"faults={token_loss: 0.05, claim_error: 0.75}"}}) {
    CAPTURE(faults.front());
    const double limit = point_of(faults, lossy_mac).ring->capacity().limit;
    const auto queued_at = [&](double share) {
      return share_left_queued(
          point_of(faults + Overrides{fmt::format("traffic.load={:.6f}", share * limit)},
                   lossy_mac),
          20'000);
    };
    CHECK(queued_at(0.7) < 0.015);
    CHECK(queued_at(1.4) > 0.05);
  }
}

TEST_CASE("elections that lose their ballots overload a DRRN") {
  const std::string drrn = R"(
ring: {protocol: drrn, stations: 8}
network: {topology: drrn, modules: 2}
traffic: {load: 0.05, frame: 500 byte}
faults: {token_loss: 0.1})";
  const Point sound = point_of({}, drrn);
  CHECK(sound.ring->capacity().stable());
  CHECK(share_left_queued(sound, 5000) < 0.05);
  const Point stalled = point_of({"faults.claim_error=0.65"}, drrn);
  CHECK_FALSE(stalled.ring->capacity().stable());
  CHECK(share_left_queued(stalled, 1000) > 0.2);
}

TEST_CASE("a run whose queues grow is not converged, though the capacity is too hopeful") {
  const Overrides run = {"faults.token_loss=0.15", "traffic.class=async", "estimator.max_time=2 s"};
  const double load = 0.99 * point_of(run, lossy_mac).ring->capacity().limit;
  const Point point =
      point_of(run + Overrides{fmt::format("traffic.load={:.4f}", load)}, lossy_mac);
  REQUIRE(share_left_queued(point, 10'000) > 0.03);
  const PointResult result = result_of(point);
  CHECK_FALSE(result.converged);
  CHECK(warns(result, "overloaded"));
  CHECK(std::isinf(result.outcome->mean_wait.estimate.high));
}

TEST_CASE("a stable ring whose last station gets few turns is warmed up for long enough") {
  const Outcome outcome = outcome_of(
      {"faults.token_loss=0.15", "traffic.class=async", "estimator.passes=2e5"}, lossy_mac);
  CHECK(rate_checks(outcome.checks).size() == 1);
}

TEST_CASE("frames that are missing after too short a warm-up lead to a longer one") {
  // Nothing in this ring is random, so only a long run hides the point at which it started.
  std::string yaml = "ring: {stations: 1, switchover: 2 us}\ndeadline: 100 us\ntraffic:\n";
  for (int flow = 0; flow < 5; ++flow) {
    yaml += "  - {period: 1 ms, frame: 2000 byte}\n";
  }
  const Outcome outcome = outcome_of({"estimator.method=direct"}, yaml);
  CHECK(rate_checks(outcome.checks).size() == 5);
  CHECK(outcome.utilisation.value == near(0.8, 0.003));
}

TEST_CASE("stable rings near saturation raise no alarm" * doctest::skip(sanitized)) {
  for (const std::string ring : {"ring={stations: 4, switchover: 5 us}",
                                 "ring={stations: 4, switchover: 5 us, service: gated}",
                                 "ring={protocol: timed-token, stations: 4, ttrt: 2 ms}"}) {
    CAPTURE(ring);
    const Overrides run = {ring, "traffic={load: 0.5, frame: 1000 byte}", "deadline=null"};
    const double load = 0.97 * point_of(run, control_and_data).ring->capacity().limit;
    const Outcome outcome = outcome_of(
        run + Overrides{fmt::format("traffic.load={:.4f}", load), "estimator.precision=0.3"},
        control_and_data);
    CHECK(rate_checks(outcome.checks).size() == 1);
  }
}

TEST_CASE("the frame rate check names a flow whose sources are a little off") {
  const Point point = point_of({"estimator.passes=2e6"}, control_and_data);
  const auto run_with = [&](const std::string& change) {
    return simulate_as(point, point_of({change}, control_and_data).ring->simulation(Engine::event));
  };
  const std::vector<Check> right = rate_checks(run_with("seed=1").outcome.checks);
  REQUIRE(right.size() == 2);
  CHECK(right[0].name == "frame rate of control");
  CHECK(right[0].expected == near(2000));
  CHECK(right[1].expected == near(7500));
  CHECK(std::ranges::all_of(right, &Check::agrees));

  const Simulation slow = run_with("traffic.1.period=1.02 ms");
  CHECK_FALSE(rate_checks(slow.outcome.checks).at(0).agrees);
  CHECK(rate_checks(slow.outcome.checks).at(1).agrees);
  CHECK(slow.growing);
  CHECK_FALSE(slow.converged);
  CHECK(contains(slow.warnings.at(0), "neither sent nor dropped"));

  const Simulation fast = run_with("traffic.2.load=0.32");
  CHECK(rate_checks(fast.outcome.checks).at(0).agrees);
  CHECK_FALSE(rate_checks(fast.outcome.checks).at(1).agrees);
  CHECK_FALSE(fast.growing);

  const Simulation starved = run_with("traffic.1.period=0.5 s");
  CHECK_FALSE(rate_checks(starved.outcome.checks).at(0).agrees);
}

TEST_CASE("the frame rate check counts dropped and destroyed frames") {
  for (const Overrides& losses :
       std::vector<Overrides>{{"traffic.load=1.5", "traffic.buffer=3", "faults=null"},
                              {"faults={holder_death: 1.0e-3, downtime: 5 ms}"},
                              {"faults={frame_error: 0.05}"}}) {
    CAPTURE(losses.front());
    const Outcome outcome = outcome_of(losses + Overrides{"estimator.passes=3e5"}, lossy_mac);
    CHECK(outcome.lost->dropped.value + outcome.lost->destroyed.value > 0.05);
    CHECK(rate_checks(outcome.checks).size() == 1);
  }
}

TEST_CASE("the frame rate check raises no alarm among many thin and bursty flows") {
  std::string yaml = "ring: {stations: 10, switchover: 5 us}\ntraffic:\n";
  for (int flow = 0; flow < 120; ++flow) {
    yaml += fmt::format("  - {{stations: {}, load: {:.7f}, frame: 200 byte{}}}\n", 1 + flow % 10,
                        0.01 * std::pow(0.93, flow),
                        flow % 2 == 0 ? "" : ", on_time: {exponential: 2 ms}, off_time: 20 ms");
  }
  for (int seed = 1; seed <= (sanitized ? 1 : 5); ++seed) {
    const std::vector<Check> checks = rate_checks(
        outcome_of({fmt::format("seed={}", seed), "estimator.passes=2e6"}, yaml).checks);
    CHECK(checks.size() > 40);
    CHECK(checks.size() < 120);
  }
}

}  // namespace
}  // namespace fddisim::test
