#include "protocols/polling/formulas/exact_tail.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <span>

#include "analysis/queueing/tail_inversion.hpp"
#include "analysis/study/simulation.hpp"
#include "protocols/polling/formulas/polling_tail.hpp"
#include "protocols/polling/formulas/waits.hpp"
#include "support/general_tails.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const std::string gated_ring = R"(
ring: {stations: 4, switchover: 5 us, service: gated}
traffic: {load: 0.4, frame: {exponential: 500 byte}}
deadline: 400 us
)";

const std::string mixed_service_ring = R"(
ring:
  stations: 4
  switchover: {uniform: [2 us, 10 us]}
  service: {1: exhaustive, 2: gated, 3: exhaustive, 4: gated}
traffic:
  - {name: bulk, stations: 1-2, load: [0.25, 0.1], frame: {uniform: [200 byte, 1200 byte]}}
  - {name: small, stations: 2-4, load: 0.15, frame: {exponential: 200 byte}}
deadline: 400 us
faults: {token_loss: 1.0e-3, recovery: {uniform: [200 us, 500 us]}, return: next}
)";

const std::string bursty_station = R"(
ring: {stations: 1, switchover: {exponential: 30 us}, service: exhaustive}
traffic:
  {load: 0.2, frame: {exponential: 400 byte}, on_time: {exponential: 0.5 ms}, off_time: {exponential: 1 ms}}
deadline: 300 us
)";

std::string periodic_station(int sources, const std::string& frame, const std::string& deadline) {
  std::string yaml =
      "ring: {stations: 1, switchover: 2 us}\ndeadline: " + deadline + "\ntraffic:\n";
  for (int source = 0; source < sources; ++source) {
    yaml += "  - {period: 1 ms, frame: " + frame + "}\n";
  }
  return yaml;
}

std::optional<ExactTail> tail_of_study(const Overrides& overrides, const std::string& yaml) {
  return exact_tails(polling(point_of(overrides, yaml))).of_all.at(0);
}

double exact_miss(const Overrides& overrides, const std::string& yaml) {
  return tail_of_study(overrides, yaml).value().probability.value();
}

std::vector<Check> tail_checks(std::vector<Check> checks) {
  std::erase_if(checks, [](const Check& check) { return !contains(check.name, " tail "); });
  return checks;
}

TEST_CASE("exact tails give their reference rows, and decline the others") {
  for (const GeneralTail& row : std::span(general_tails).first(exact_general_tails)) {
    CAPTURE(row.name);
    const ExactTail tail = tail_of_study({}, std::string(row.study)).value();
    CHECK(tail.probability.value() == near(row.miss, 5e-4));
    CHECK(tail.relative_error < 5e-4);
  }
  for (const GeneralTail& row : std::span(general_tails).subspan(exact_general_tails)) {
    CAPTURE(row.name);
    const Point point = point_of({}, std::string(row.study));
    CHECK((point.protocol != "polling" || !exact_tails(polling(point)).of_all.at(0)));
  }
}

TEST_CASE("the exact tail of one exhaustive station is that of M/M/1 plus a vacation") {
  // Fuhrmann and Cooper's decomposition: the M/M/1 wait, plus a uniform share of a switch-over.
  const PollingRing ring =
      polling(point_of({"ring.stations=1", "ring.service=exhaustive"}, gated_ring));
  const double decay = 0.6 / 40e-6;
  const double vacation = decay * 5e-6;
  for (const Ticks deadline : {100us, 1000us, 3000us, 15000us}) {
    const double truth =
        0.4 * std::exp(-decay * in_seconds(deadline)) * std::expm1(vacation) / vacation;
    const ExactTail tail = exact_tail(ring, 0, deadline).value();
    CHECK(tail.probability.value() == near(truth, tail.relative_error + 1e-7));
  }
}

TEST_CASE("the exact tail of a nearly idle ring is that of a rotation with an outage") {
  // A frame waits beyond 1 ms only if it arrives early in a rotation that has an outage of 2 ms.
  const double p = 1e-11;
  const double miss =
      exact_miss({"traffic.load=1e-7", "traffic.frame=10 byte", "deadline=1 ms",
                  fmt::format("faults={{token_loss: {}, recovery: 2 ms, return: next}}", p)},
                 gated_ring);
  CHECK(miss == near(4 * p * (2020e-6 - 1e-3) / 20e-6, 1e-3));
}

TEST_CASE("the area under an exact tail is the mean wait") {
  for (const std::string service : {"gated", "exhaustive"}) {
    const PollingRing ring = polling(
        point_of({"ring.service=" + service, "ring.switchover={exponential: 20 us}",
                  "faults={token_loss: 0.01, recovery: {exponential: 100 us}, return: next}"},
                 gated_ring));
    // The trapezoidal rule in the logarithm of the time, from 20 ns to 12 ms.
    constexpr double step = 0.5;
    double area = 0;
    for (int node = 0; node < 27; ++node) {
      const Seconds time = 20ns * std::exp(step * node);
      area += step * in_seconds(time) *
              exact_tail(ring, 0, nearest_tick(time)).value().probability.value();
    }
    const Seconds mean = symmetric_mean_wait(losses_as_switchovers(ring).value()).value();
    CHECK(area == near(in_seconds(mean), 1e-3));
  }
}

TEST_CASE("the exact tail of a source that is hardly ever off is that of a Poisson source") {
  const double bursts =
      exact_miss({"traffic.off_time={exponential: 1 ns}", "traffic.on_time={exponential: 1 s}"},
                 bursty_station);
  const double poisson =
      exact_miss({"traffic.off_time=null", "traffic.on_time=null"}, bursty_station);
  CHECK(bursts == near(poisson, 1e-6));
  CHECK(exact_miss({}, bursty_station) > 10 * poisson);
}

TEST_CASE("the exact tail of two periodic sources follows from their distance") {
  // A frame waits 50 us if the other came less than 82 - 50 us before, plus half a switch-over.
  CHECK(exact_miss({}, periodic_station(2, "1000 byte", "50 us")) == near(33e-6 / 1e-3));
  CHECK(exact_miss({}, periodic_station(2, "1000 byte", "85 us")) == 0);
}

TEST_CASE("exact tails agree with direct simulation, and the run says so") {
  for (const std::string& yaml :
       {mixed_service_ring, bursty_station, periodic_station(6, "1000 byte", "40 us"),
        periodic_station(6, "1010 byte", "40 us")}) {
    CAPTURE(yaml);
    // Each ring of periodic sources must run for many periods, or its first one biases the means.
    const Overrides run = {"estimator.method=direct", contains(yaml, "period")
                                                          ? "estimator.passes=6e7"
                                                          : "estimator.precision=0.05"};
    const Outcome outcome = outcome_of(run, yaml);
    const ExactTails tails = exact_tails(polling(point_of(run, yaml)));
    check_agrees(miss_of(outcome), tails.of_all[0].value().probability.value());
    for (std::size_t flow = 1; flow < outcome.misses.size(); ++flow) {
      check_agrees(outcome.misses[flow].finding.estimate,
                   tails.of_flow[flow - 1][0].value().probability.value());
    }
    CHECK(tail_checks(outcome.checks).size() == outcome.misses.size());
  }
}

TEST_CASE("a ring whose losses have no exact tail is checked on its error-free stream") {
  const Outcome outcome =
      outcome_of({"faults={token_loss: 1.0e-6, recovery: 1 ms, return: random}"}, gated_ring);
  const std::vector<Check> checks = tail_checks(outcome.checks);
  REQUIRE(checks.size() == 1);
  CHECK(checks[0].name == "polling tail at 400 us without losses");
  CHECK(checks[0].expected == near(exact_miss({}, gated_ring)));
}

TEST_CASE("exact tails decline rings that they do not fit") {
  REQUIRE(tail_of_study({}, gated_ring));
  for (const std::string change :
       {"ring.service=2-limited", "traffic.buffer=50", "traffic.message=2", "traffic.load=1.2",
        "faults={token_loss: 1.0e-6, recovery: 1 ms, return: random}"}) {
    CAPTURE(change);
    CHECK_FALSE(tail_of_study({change}, gated_ring));
  }
  for (const std::string change : {"ring.service=gated", "ring.stations=2", "traffic.on_time=1 ms",
                                   "traffic.frame=400 byte", "traffic.load=1.2"}) {
    CAPTURE(change);
    CHECK_FALSE(tail_of_study({change}, bursty_station));
  }
  const std::string periodic = periodic_station(3, "1000 byte", "100 us");
  REQUIRE(tail_of_study({}, periodic));
  for (const std::string odd_one :
       {"period: 2 ms, frame: 1000 byte", "period: 1 ms, frame: 900 byte",
        "period: 1 ms, frame: 1000 byte, jitter: 1 us",
        "period: 1 ms, frame: 1000 byte, phase: 0 us"}) {
    CAPTURE(odd_one);
    CHECK_FALSE(tail_of_study({}, fmt::format("{}  - {{{}}}\n", periodic, odd_one)));
  }
}

TEST_CASE("an inversion gives no exact tail at a jump, and a right one away from it") {
  // The wait is exponential with mean 1, plus 3 with a chance of one half; or else just 3.
  const WorkBudget budget;
  const auto smooth = [](Complex s) {
    return s.real() > -1 ? (1.0 + std::exp(-3.0 * s)) / 2.0 / (1.0 + s) : std::nan("");
  };
  const InvertedTail tail = invert_wait_transform(smooth, 40s, budget).value();
  CHECK(tail.probability == near((std::exp(-40) + std::exp(-37)) / 2, tail.relative_error));
  const auto jump = [](Complex s) { return std::exp(-3.0 * s); };
  CHECK_FALSE(invert_wait_transform(jump, 2.999s, budget));
  CHECK_FALSE(invert_wait_transform(jump, 4s, budget));
}

TEST_CASE("the work on an exact tail is capped") {
  const PollingRing large = polling(point_of({"ring.stations=5000", "deadline=60 ms"}, gated_ring));
  constexpr std::int64_t steps = 100'000;
  WorkBudget budget(steps);
  CHECK_FALSE(polling_tail(large, 0, 60ms, budget));
  CHECK(budget.spent());
  CHECK(budget.left() > -steps);
}

TEST_CASE("the check against an exact tail catches a wrong figure, and accepts an upper limit") {
  const Point point = point_of({"deadline=2 ms"}, gated_ring);
  const SimulationModel model = point.ring->simulation(Engine::event);
  const double exact = exact_miss({"deadline=2 ms"}, gated_ring);
  const auto checks_with = [&](const Estimate& estimate) {
    Findings found;
    found.passes = 1'000'000'000;
    found.measures.resize(model.measures.list.size());
    found.measures[model.measures.misses[0].id] = {estimate, estimate, estimate};
    Workers workers(1);
    return tail_checks(cross_checks(
        *point.ring, {model, point.settings, workers, {}, StreamKey(1), Timer(workers)}, found));
  };
  const Estimate right = Estimate{1, 0.9, 1.1, 0.02}.scaled(exact);
  CHECK(checks_with(right).at(0).agrees);
  CHECK_FALSE(checks_with(right.scaled(1.12)).at(0).agrees);
  CHECK_FALSE(checks_with(right.scaled(0.9)).at(0).agrees);
  CHECK(checks_with({0, 0, 2 * exact, 0}).at(0).agrees);
  CHECK(checks_with({std::nan(""), 0, 2 * exact, HUGE_VAL}).at(0).agrees);
  CHECK_FALSE(checks_with({0, 0, exact / 2, 0}).at(0).agrees);
  CHECK(checks_with({0, 0, 1, HUGE_VAL}).empty());
}

}  // namespace
}  // namespace fddisim::test
