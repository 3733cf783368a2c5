#include <algorithm>
#include <cmath>

#include "analysis/study/simulation.hpp"
#include "protocols/polling/formulas/throughput.hpp"
#include "protocols/polling/formulas/waits.hpp"
#include "protocols/polling/formulas/worst_case.hpp"
#include "protocols/polling/polling_model.hpp"
#include "support/random_rings.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const Overrides no_faults = {"faults=null", "deadline=null"};

const std::string ring_with_uneven_loads = R"(
ring: {stations: 5, switchover: {exponential: 6 us}}
traffic:
  - {load: [0.25, 0.1, 0.05], stations: 1-3, frame: {uniform: [1000 bit, 4000 bit]}}
  - {load: 0.2, stations: [1, 4], frame: {histogram: {64 byte: 1, 1500 byte: 1}}}
)";

TEST_CASE("the closed forms give the reference values") {
  const PollingRing ring = polling(point_of(no_faults));
  CHECK(in_seconds(symmetric_mean_wait(ring).value()) == near(middle_cell_wait, 1e-5));
  CHECK(20 * in_seconds(throughput(ring, Probability{}).pass_time) == near(84.4e-6 / 0.5));
  for (const KnownMiss& known : known_misses) {
    const Point point = point_of(changes_for(known));
    const std::optional<Probability> tail = one_station_tail(polling(point), point.deadlines[0]);
    REQUIRE(tail.has_value() == (known.stations == 1));
    if (tail) {
      CHECK(tail->value() == near(known.miss, 1e-8));
    }
  }
}

TEST_CASE("the conservation law reduces to the symmetric mean wait") {
  for (const char* service : {"1-limited", "gated", "exhaustive"}) {
    const PollingRing ring =
        polling(point_of(no_faults + Overrides{std::string("ring.service=") + service,
                                               "ring.switchover={uniform: [1 us, 9 us]}"}));
    const ConservationLaw law = conservation_law(ring).value();
    const double weighted_rate = 20 * law.weights[0] * ring.flows[0].sources[0].rate();
    CHECK(weighted_rate * in_seconds(symmetric_mean_wait(ring).value()) ==
          near(in_seconds(law.total)));
  }
}

TEST_CASE("closed forms for waits decline rings that they do not fit") {
  CHECK_FALSE(symmetric_mean_wait(polling(point_of({"ring.service=2-limited"}))));
  CHECK_FALSE(symmetric_mean_wait(polling(point_of({"ring.service={3: gated}"}))));
  CHECK_FALSE(symmetric_mean_wait(polling(point_of({}, ring_with_uneven_loads))));
  CHECK_FALSE(conservation_law(polling(point_of({"traffic.load=null", "traffic.period=1 ms"}))));
  CHECK_FALSE(losses_as_switchovers(polling(point_of({}))));
}

TEST_CASE("a 1-limited ring is stable while each station's rate times s is below 1 - u") {
  const PollingRing ring = polling(point_of(changes_for(nearly_saturated_cell)));
  CHECK(capacity(ring, Probability{}).limit == near(12.8 / (12.8 + 4.22)));
  // Losses add p E[D] to a switch-over.
  CHECK(capacity(ring, Probability(5e-5)).limit == near(12.8 / (12.8 + 4.22 + 5e-5 * 256)));
  CHECK(capacity(ring, Probability(5e-5)).stable());
  CHECK_FALSE(capacity(ring, Probability(1e-3)).stable());

  const Capacity gated =
      capacity(polling(point_of({"ring.service=gated", "traffic.load=1"})), Probability{});
  CHECK_FALSE(gated.stable());
  CHECK(gated.limit == near(1));
}

TEST_CASE("the station that overloads first is found") {
  CHECK(capacity(polling(point_of({"traffic.1.load=[0.05, 0.1, 0.25]"}, ring_with_uneven_loads)),
                 Probability{})
            .station == 2);
  // A token that keeps going back to station 5 reaches station 4 least often.
  const PollingRing ring = polling(point_of({"faults.return=5"}));
  CHECK(capacity(ring, Probability(0.01)).station == 3);
}

TEST_CASE("simulated mean waits match the exact formulas for all three disciplines") {
  for (const std::string engine : {"event", "vector"}) {
    for (const std::string service : {"1-limited", "gated", "exhaustive"}) {
      for (const Overrides& shapes :
           {Overrides{}, Overrides{"ring.switchover={exponential: 4 us}",
                                   "traffic.frame={exponential: 2560 bit}"}}) {
        const Overrides run = no_faults + shapes +
                              Overrides{"ring.stations=5", "ring.service=" + service,
                                        "estimator.engine=" + engine, "estimator.precision=0.005"};
        CAPTURE(engine);
        CAPTURE(service);
        check_agrees(outcome_of(run).mean_wait.estimate,
                     in_seconds(symmetric_mean_wait(polling(point_of(run))).value()));
      }
    }
  }
}

TEST_CASE("an uneven ring obeys the pseudo-conservation law") {
  for (const std::string engine : {"event", "vector"}) {
    for (const std::string service : {"1-limited", "{1: exhaustive, 2: gated}"}) {
      const Outcome outcome = outcome_of(
          {"ring.service=" + service, "estimator.engine=" + engine, "estimator.precision=0.01"},
          ring_with_uneven_loads);
      const Check& law = outcome.checks.at(2);
      CHECK(law.name == "pseudo-conservation law");
      CHECK(law.simulated == near(law.expected, 4 * outcome.mean_wait.estimate.standard_error /
                                                    outcome.mean_wait.estimate.value));
    }
  }
}

TEST_CASE("with return to the next station the mean wait under losses is exact too") {
  const Overrides run = {"faults.return=next", "faults.token_loss=1e-3", "deadline=null",
                         "estimator.precision=0.003"};
  const PollingRing alike = losses_as_switchovers(polling(point_of(run))).value();
  check_agrees(outcome_of(run).mean_wait.estimate, in_seconds(symmetric_mean_wait(alike).value()));
}

TEST_CASE("no frame of a random ring waits longer than the worst case") {
  int bounded = 0;
  for (std::uint64_t seed = 0; bounded < (sanitized ? 5 : 40); ++seed) {
    Point point;
    PollingRing ring = random_ring(seed);
    ring.faults.token_loss = {};
    point.settings = {.method = Method::injection, .affected_passes = 1000, .passes = 300'000};
    const std::optional<Seconds> calm = worst_wait(ring, 0, 0);
    const std::optional<Seconds> disturbed = worst_wait(ring, 0, 1);
    if (!calm) {
      continue;
    }
    ++bounded;
    CAPTURE(seed);
    for (Flow& flow : ring.flows) {
      flow.deadlines.clear();
    }
    const auto streams_at = [&](Seconds deadline) {
      ring.flows[0].deadlines = {nearest_tick(deadline)};
      point.ring = model_of(ring);
      return result_of(point).outcome.value().injection.value();
    };
    CHECK(streams_at(*calm).error_free.value == 0);
    CHECK(streams_at(*calm / 20).affected.value > 0);
    CHECK(streams_at(disturbed.value_or(1s)).affected.value == 0);
  }
  CHECK_FALSE(worst_wait(polling(point_of({})), 0, 0));
}

TEST_CASE("each cross-check catches an estimate that is a little off") {
  const Point point = point_of({"ring.stations=1", "deadline=250 us", "faults=null"});
  const SimulationModel model = point.ring->simulation(Engine::vector);
  const Measures& measures = model.measures;
  const auto checks_with = [&](double factor) {
    Findings found;
    found.passes = 1'000'000'000;
    found.measures.resize(measures.list.size());
    const auto put = [&](MeasureId id, double exact) {
      const Estimate estimate = Estimate{1, 0.999, 1.001, 0.0002}.scaled(exact * factor);
      found.measures[id] = {estimate, estimate, estimate};
    };
    put(measures.pass_time, 8.44e-6);
    put(measures.utilisation, 0.5);
    put(measures.mean_wait, in_seconds(symmetric_mean_wait(polling(point)).value()));
    put(measures.misses[0].id, known_misses[8].miss);
    Workers workers(1);
    return cross_checks(*point.ring,
                        {model, point.settings, workers, {}, StreamKey(1), Timer(workers)}, found);
  };
  CHECK(std::ranges::count_if(checks_with(1), &Check::agrees) == 4);
  CHECK(checks_with(1.002).size() == 4);
  CHECK(std::ranges::none_of(checks_with(1.002), &Check::agrees));
  CHECK(std::ranges::none_of(checks_with(0.998), &Check::agrees));
}

}  // namespace
}  // namespace fddisim::test
