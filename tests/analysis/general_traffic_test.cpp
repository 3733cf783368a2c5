#include <algorithm>
#include <cmath>
#include <memory>

#include "support/general_tails.hpp"
#include "support/study.hpp"

// Splitting with any traffic, on every protocol.

namespace fddisim::test {
namespace {

Estimate rough_miss(const std::string& study, const Overrides& more) {
  return miss_of(outcome_of(more + Overrides{"estimator.max_time=10 min"}, study));
}

TEST_CASE("default settings give the reference tails of general traffic" *
          doctest::skip(sanitized)) {
  for (const GeneralTail& row : general_tails) {
    CAPTURE(row.name);
    // Each of 24 periodic flows would need its own precision, so that row is asked for less.
    const bool many_flows = contains(std::string(row.study), "period");
    const Estimate miss =
        rough_miss(std::string(row.study),
                   {many_flows ? "estimator.precision=0.25" : "estimator.precision=0.14"});
    CHECK(std::abs(miss.value - row.miss) <
          4 * std::hypot(miss.standard_error, row.miss * row.relative_error));
    CHECK(miss.standard_error < 0.1 * miss.value);
  }
}

TEST_CASE("splitting agrees with direct simulation on each kind of source and protocol") {
  const std::vector<std::string> studies = {
      R"(
ring: {protocol: timed-token, stations: 4, ttrt: 4 ms}
traffic: {load: [0.3, 0.02, 0.02, 0.02], frame: 2000 byte}
faults: {token_loss: 1.0e-6}
deadline: 600 us)",
      R"(
ring: {protocol: timed-token, stations: 4, ttrt: 4 ms}
traffic:
  - {class: sync, stations: 1, period: 20 ms, jitter: 3 ms, frame: 100 byte, deadline: 300 us}
  - {load: 0.4, frame: 1500 byte})",
      R"(
ring: {protocol: drrn, stations: 4}
traffic: {load: 0.3, frame: {histogram: {64 byte: 7, 1500 byte: 1}}}
faults: {token_loss: 1.0e-5}
deadline: 300 us)",
      R"(
ring: {stations: 8, switchover: 2 us}
traffic: {period: 1.2 ms, frame: 1000 byte}
deadline: 250 us)",
      R"(
ring: {stations: 3, switchover: {exponential: 10 us}, service: 2-limited}
traffic: {load: 0.2, frame: 500 byte, message: 2, on_time: 1 ms, off_time: {uniform: [1 ms, 2 ms]}}
deadline: 600 us)",
      R"(
ring: {stations: 2, switchover: 20 us, service: gated}
traffic: {load: 0.01, frame: 1000 byte}
deadline: 100 us)"};
  for (const std::string& study : studies) {
    CAPTURE(study);
    const Overrides goal = {"estimator.precision=0.1"};
    check_agrees(rough_miss(study, goal + Overrides{"estimator.method=splitting"}),
                 rough_miss(study, goal + Overrides{"estimator.method=direct"}));
    if (sanitized) {
      break;
    }
  }
}

TEST_CASE("splitting agrees with direct simulation beside a replay" * doctest::skip(sanitized)) {
  using namespace std::chrono_literals;
  Point point = point_of({"estimator.max_time=10 min"}, R"(
ring: {stations: 3, switchover: 5 us, service: gated}
traffic:
  - {stations: 1, load: 0.1, frame: {exponential: 800 byte}, deadline: 900 us}
  - {stations: 2-3, load: 0.2, frame: 500 byte})");
  Replay replay{{}, 4ms};
  for (const Ticks arrival : {0us, 10us, 30us, 35us, 900us, 2500us}) {
    replay.frames.push_back({arrival, 0us});
  }
  polling(point).flows[0].sources[0] = Source();
  polling(point).flows[0].sources[0].replay = std::make_shared<const Replay>(replay);
  point.settings.method = Method::splitting;
  const Outcome split = result_of(point).outcome.value();
  REQUIRE(split.splitting);
  point.settings.method = Method::direct;
  check_agrees(miss_of(split), miss_of(result_of(point).outcome.value()));
}

TEST_CASE("a flow that sends once a second misses as often as one that sends all the time" *
          doctest::skip(sanitized)) {
  // Poisson arrivals see time averages, so the rate of a light flow does not matter. The run is
  // held against the exact tail too, by its cross-check.
  const std::string study = R"(
ring: {stations: 4, switchover: 5 us, service: gated}
traffic:
  - {stations: 1, load: 1.0e-5, frame: 125 byte, deadline: 1.5 ms}
  - {stations: 2-4, load: 0.4, frame: 1000 byte})";
  const Outcome outcome = outcome_of({"estimator.max_time=10 min"}, study);
  CHECK(outcome.splitting);
  CHECK(std::ranges::any_of(outcome.checks,
                            [](const Check& check) { return contains(check.name, "tail"); }));
}

TEST_CASE("splitting finds the frames that queue up behind each other at a nearly idle station" *
          doctest::skip(sanitized)) {
  check_agrees(rough_miss(R"(
ring: {stations: 3, switchover: 5 us, service: gated}
traffic: {load: 1.0e-3, frame: {uniform: [3000 byte, 4000 byte]}}
deadline: 900 us)",
                          {}),
               1.74e-12);  // by transform inversion

  // Frame k, from 0, of a message that comes x after another waits 3240 us - x + 324 k us. That is
  // late for x up to 828.8 us on average, and a message comes every 3200 us / load.
  const std::string messages = R"(
ring: {stations: 4, switchover: {exponential: 1 us}}
traffic: {stations: 1, load: 1.0e-6, message: 10, frame: 4000 byte}
deadline: 4 ms)";
  check_agrees(rough_miss(messages, {"estimator.method=splitting"}), 828.8 / 3200 * 1e-6);
}

TEST_CASE("splitting gives the same figures on any number of threads") {
  const Point point = point_of({"estimator.precision=0.5", "estimator.max_time=10 min"}, R"(
ring: {stations: 3, switchover: 5 us, service: gated}
traffic: {load: 0.3, frame: {exponential: 500 byte}}
deadline: 1.5 ms)");
  const Outcome one = result_of(point, 1).outcome.value();
  const Outcome three = result_of(point, 3).outcome.value();
  REQUIRE(one.splitting);
  CHECK(miss_of(one).value == miss_of(three).value);
  CHECK(miss_of(one).high == miss_of(three).high);
}

TEST_CASE("jitter changes neither the rate of frames nor the misses that a lost token causes") {
  const std::string study = R"(
ring: {protocol: timed-token, stations: 10, fibre: 5 km, ttrt: 4 ms}
traffic: [{name: control, class: sync, period: 10 ms, frame: 100 byte}]
deadline: 2 ms
faults: {token_loss: 1.0e-8})";
  for (const std::string jitter : {"1 ms", "5 ms", "10 ms"}) {
    std::string jittered = study;
    jittered.insert(jittered.find("frame:"), "jitter: " + jitter + ", ");
    const Outcome outcome = outcome_of({"estimator.max_time=10 min"}, jittered);
    check_agrees(miss_of(outcome), 1.95e-6, 0.03e-6);  // from the same ring without jitter
    const Estimate rate = outcome.flows.at(0).frames_per_second;
    CHECK(std::abs(rate.value - 1000) < 4 * rate.standard_error + 2);
    if (sanitized) {
      break;
    }
  }
}

TEST_CASE("misses after token losses do not hide those of phases that coincide" *
          doctest::skip(sanitized)) {
  // Direct runs of the ring without faults give 4.4e-5. Copies cannot steer so short periods.
  const Point point = point_of({"estimator.max_time=10 min", "estimator.precision=0.25"}, R"(
ring: {protocol: drrn, stations: 4, fibre: 10 km}
traffic:
  - {stations: 3-4, frame: 500 byte, period: 1067 us, jitter: 779 us, priority: 3, deadline: 342 us}
  - {stations: 3, frame: {uniform: [64 byte, 1500 byte]}, period: 834 us}
faults: {token_loss: 1.0e-5, duplicate_token: 1.0e-6, holder_death: 1.0e-7, downtime: 5 ms})");
  const Outcome outcome = result_of(point).outcome.value();
  REQUIRE(outcome.splitting);
  CHECK(outcome.misses.at(0).finding.causes.at(0).estimate.value == near(4.4e-5, 0.75));
}

TEST_CASE("a rare overflow gets an estimate without any deadline" * doctest::skip(sanitized)) {
  const Outcome outcome = outcome_of({"estimator.max_time=10 min"}, R"(
ring: {protocol: timed-token, stations: 8, fibre: 5 km, ttrt: 8 ms}
traffic: {load: 0.5, frame: 1500 byte, buffer: 4})");
  // Direct runs gave 1.05e-5, without a stated error, and 1.23e-5 with a standard error of 4 %.
  check_agrees(outcome.lost.value().dropped, 1.15e-5, 0.05e-5);
  CHECK(outcome.lost->dropped.relative_width() <= 0.1);
}

TEST_CASE("splitting does not put a periodic message right behind the last one" *
          doctest::skip(sanitized)) {
  // A message takes 20 rotations, which is more than half its period.
  const std::string yaml = R"(
ring: {stations: 10, switchover: 10 us, service: 1-limited}
traffic:
  - {name: long, stations: 1, period: 5 ms, message: 20, frame: 1000 bit, deadline: 3.5 ms}
  - {name: others, stations: 2-10, load: 0.3, frame: 2000 bit}
estimator: {max_time: 10 min})";
  for (const std::string stations : {"1", "1-2"}) {
    CAPTURE(stations);
    const Overrides senders = {"traffic.long.stations=" + stations};
    check_agrees(miss_of(outcome_of(senders + Overrides{"estimator.method=splitting"}, yaml)),
                 miss_of(outcome_of(senders + Overrides{"estimator.method=direct"}, yaml)));
  }
}

TEST_CASE("a buffer overflows as the M/M/1/K formula says" * doctest::skip(sanitized)) {
  // K is the buffer and the frame on the line. The switch-over adds about 1 %.
  const double load = 0.1;
  const double full = std::pow(load, 11) * (1 - load) / (1 - std::pow(load, 12));
  const Outcome outcome = outcome_of({"estimator.max_time=10 min"}, R"(
ring: {stations: 1, switchover: 2 us, service: exhaustive}
traffic: {load: 0.1, frame: {exponential: 1000 byte}, buffer: 10})");
  check_agrees(outcome.lost.value().dropped, full, 0.01 * full);
}

TEST_CASE("queueing is bounded only as far as a joined study needs" * doctest::skip(sanitized)) {
  const Outcome outcome = outcome_of({"estimator.max_time=10 min"}, R"(
ring: {protocol: timed-token, stations: 10}
traffic: {load: 0.1, frame: 1000 byte}
deadline: 200 ms
network: {topology: dual-ring}
components: {fibre: {failure_rate: 1.0e-5 /h}}
repair_rate: 0.1 /h)");
  const MissResult& miss = outcome.misses.at(0);
  CHECK(miss.finding.estimate.relative_width() <= 0.1);
  // Nearly all misses come while two of the ten spans are down, each with the chance 2e-4. Pieces
  // of k and 10 - k stations lose 2k(10 - k)/90 of the frames, which adds up to 1650/90 over pairs.
  check_agrees(miss.finding.estimate, 2e-4 * 2e-4 * 1650 / 90);
  CHECK(miss.by_cause.at(0).cause == MissCause::On::queueing);
  CHECK(miss.by_cause.at(0).estimate.high < 0.05 * miss.finding.estimate.value);
}

}  // namespace
}  // namespace fddisim::test
