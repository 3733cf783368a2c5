// A designer's questions, against a naive simulator, exact tails, and direct simulation.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "protocols/polling/formulas/exact_tail.hpp"
#include "support/brute_force.hpp"
#include "support/study.hpp"
#include "support/traces.hpp"

namespace fddisim::test {
namespace {

const std::string uneven_ring = R"(
ring: {stations: 3, switchover: 10 us, service: [1-limited, gated, 2-limited]}
traffic: {load: [0.25, 0.1, 0.2], frame: {exponential: 2500 bit}}
deadline: 150 us
faults: {token_loss: 0.002, recovery: 200 us}
estimator: {precision: 0.05}
)";

const std::string uneven_gated_ring = R"(
ring: {stations: 3, switchover: 10 us, service: gated}
traffic: {load: [0.25, 0.05, 0.1], frame: 2500 bit}
deadline: 700 us
)";

using NaiveFrames = std::vector<BruteForceFrame>;

/// The share of frames that end a streak, at one station or at all, from 12 naive runs.
Estimate naive_streaks(const PollingRing& ring, std::optional<int> station) {
  constexpr int runs = 12;
  const Flow& flow = ring.flows.front();
  double sum = 0;
  double squares = 0;
  for (int seed = 0; seed < runs; ++seed) {
    const std::vector<NaiveFrames> stations =
        brute_force_frames(ring, seed, sanitized ? 4000 : 12'000).front();
    double frames = 0;
    double counted = 0;
    for (int own = station.value_or(0); own <= station.value_or(ring.stations() - 1); ++own) {
      int streak = 0;
      for (const auto& [wait, length] : stations[own]) {
        streak = wait + (flow.rule.on_delivery ? length : 0) > in_seconds(flow.deadlines.front())
                     ? streak + 1
                     : 0;
        counted += streak >= flow.rule.in_a_row ? 1 : 0;
        ++frames;
      }
    }
    sum += counted / frames;
    squares += std::pow(counted / frames, 2);
  }
  return {.value = sum / runs,
          .standard_error = std::sqrt((squares - sum * sum / runs) / (runs - 1) / runs)};
}

double exact_tail_at(const Point& point, std::optional<std::size_t> station, Seconds deadline) {
  PollingRing ring = polling(point);
  if (station) {
    Flow own = ring.flows.front();
    own.sources = {own.sources[*station]};
    ring.flows.front().sources.erase(ring.flows.front().sources.begin() +
                                     static_cast<int>(*station));
    ring.flows.insert(ring.flows.begin(), own);
  }
  return exact_tail(ring, 0, nearest_tick(deadline)).value().probability.value();
}

TEST_CASE("delivery, streaks and stations match a naive simulator with real queues") {
  for (const Overrides& rule :
       {Overrides{"deadline_on=delivery"},
        {"in_a_row=3"},
        {"in_a_row=2", "deadline_on=delivery", "traffic.buffer=2", "deadline=100 us"}}) {
    CAPTURE(rule.front());
    const Point point = point_of(rule + Overrides{"by_station=true"}, uneven_ring);
    const MissResult miss = result_of(point).outcome->misses.front();
    check_agrees(miss.finding.estimate, naive_streaks(polling(point), {}));
    REQUIRE(miss.stations.size() == 3);
    check_agrees(miss.stations[0].estimate, naive_streaks(polling(point), 0));
    check_agrees(miss.stations[2].estimate, naive_streaks(polling(point), 2));
  }
}

TEST_CASE("percentiles match a naive simulator with real queues") {
  const Point point = point_of({"percentiles=[50, 90, 99]", "deadline=null"}, uneven_ring);
  std::vector<double> waits;
  const auto naive =
      brute_force_frames(polling(point_of({}, uneven_ring)), 1, sanitized ? 200'000 : 300'000);
  for (const NaiveFrames& station : naive.front()) {
    std::ranges::transform(station, std::back_inserter(waits), &BruteForceFrame::wait);
  }
  std::ranges::sort(waits);
  const PointResult result = result_of(point);
  CHECK(result.satisfactory());
  REQUIRE(result.outcome->percentiles.size() == 3);
  for (const auto& [flow, percent, wait] : result.outcome->percentiles) {
    CHECK(wait.value == near(waits[std::lround(percent / 100 * static_cast<double>(waits.size()))],
                             percent < 99 ? 0.06 : 0.15));
    CHECK(wait.relative_width() < 0.1);
  }
}

TEST_CASE("a percentile that lost frames put out of reach does not spoil the others") {
  const Overrides ring = {"deadline=null", "traffic.buffer=3"};
  const PointResult alone = result_of(ring + Overrides{"percentiles=50"}, uneven_ring);
  const PointResult both = result_of(ring + Overrides{"percentiles=[50, 99.999]"}, uneven_ring);
  CHECK(warns(both, "of the frames never arrives"));
  CHECK_FALSE(both.answered);
  const std::vector<Percentile>& waits = both.outcome->percentiles;
  CHECK(waits[0].wait.value == near(alone.outcome->percentiles[0].wait.value, 0.1));
  CHECK(waits[0].wait.relative_width() < 0.1);
  CHECK(std::isinf(waits[1].wait.high));
  // The search ends at once, and does not go on to deadlines of an hour.
  CHECK(waits[1].wait.low < 0.01);
}

TEST_CASE("stations and percentiles match the exact tails near 1e-9" * doctest::skip(sanitized)) {
  const Point point = point_of(
      {"by_station=true", "percentiles=99.9999999", "deadline=600 us", "estimator.precision=0.12"},
      uneven_gated_ring);
  const PointResult result = result_of(point);
  CHECK(result.satisfactory());
  for (const auto& [station, share] : result.outcome->misses.front().stations) {
    CAPTURE(station);
    const double exact = exact_tail_at(point, station, Seconds(600e-6));
    CHECK(exact < 1e-7);
    check_agrees(share, exact);
  }
  const Estimate wait = result.outcome->percentiles.front().wait;
  CHECK(exact_tail_at(point, {}, Seconds(wait.value)) == near(1e-9, 0.25));
  CHECK(wait.relative_width() < 0.03);
}

TEST_CASE("a station that misses far less often than the others gets its own precision" *
          doctest::skip(sanitized)) {
  const Point point =
      point_of({"by_station=true", "traffic.load=[0.5, 0.05, 0.05]", "estimator.precision=0.12",
                "ring.service=[1-limited, gated, gated]", "traffic.frame={exponential: 1000 bit}",
                "ring.switchover=2 us", "deadline=200 us"},
               uneven_gated_ring);
  const PointResult result = result_of(point);
  CHECK(result.satisfactory());
  const std::vector<StationMisses>& stations = result.outcome->misses.front().stations;
  CHECK(stations[1].estimate.high < stations[0].estimate.low / 1000);
  // The same station as a flow of its own.
  const Estimate apart = miss_of(outcome_of({}, R"(
ring: {stations: 3, switchover: 2 us, service: [1-limited, gated, gated]}
traffic:
  - {stations: [1, 3], load: [0.5, 0.05], frame: {exponential: 1000 bit}}
  - {stations: 2, load: 0.05, frame: {exponential: 1000 bit}, deadline: 200 us}
seed: 2
)"));
  check_agrees(stations[1].estimate, apart);
}

Estimate rough_miss(const std::string& method, const std::string& yaml) {
  return miss_of(outcome_of({"estimator.method=" + method, "estimator.precision=0.12"}, yaml));
}

TEST_CASE("splitting counts streaks as direct simulation does" * doctest::skip(sanitized)) {
  const std::string one_long_queue = uneven_gated_ring + R"(in_a_row: 3
deadline_on: delivery
faults: {token_loss: 1.0e-3, recovery: 600 us}
)";
  const std::string phases_that_coincide_for_good = R"(
ring: {stations: 4, switchover: 1 us}
traffic: {period: 1 ms, frame: 5000 bit}
deadline: 70 us
in_a_row: 3
)";
  const std::string dropped_frames = R"(
ring: {stations: 2, switchover: 5 us}
traffic: {load: 0.5, frame: 2500 bit, buffer: 4}
deadline: 200 us
in_a_row: 2
)";
  for (const std::string& yaml : {one_long_queue, phases_that_coincide_for_good, dropped_frames}) {
    CAPTURE(yaml);
    check_agrees(rough_miss("splitting", yaml), rough_miss("direct", yaml));
  }
}

TEST_CASE("streaks of misses that each need a fault are a power of their chance" *
          doctest::skip(sanitized)) {
  // Faults are independent, and one period is far longer than an outage. In the first ring, outages
  // take 6 % of the time, which splitting must not take for more.
  const std::string late = R"(
ring: {stations: 2, switchover: 20 us}
traffic: {period: 2 ms, frame: 1000 bit}
faults: {token_loss: 2.0e-3, recovery: 600 us}
deadline: 300 us
)";
  const std::string destroyed = R"(
ring: {protocol: drrn, stations: 4, fibre: 1 km}
traffic: {period: 1 ms, frame: 500 byte}
faults: {token_loss: 3.0e-3}
deadline: 900 us
)";
  for (const std::string& yaml : {late, destroyed}) {
    CAPTURE(yaml);
    const Estimate single = rough_miss("direct", yaml);
    check_agrees(rough_miss("splitting", yaml), single);
    check_agrees(rough_miss("splitting", yaml + "in_a_row: 2"), single.value * single.value,
                 2 * single.value * single.standard_error);
  }
}

TEST_CASE("streaks of corrupted frames are the power of their chance, however rare") {
  const std::string yaml = R"(
ring: {protocol: timed-token, stations: 2, fibre: 1 km}
traffic: {period: 1 ms, frame: 500 byte}
faults: {frame_error: 1.0e-4}
deadline: 50 ms
)";
  const PointResult result = result_of({"in_a_row=3"}, yaml);
  CHECK(result.answered);
  CHECK(miss_of(*result.outcome).value == near(1e-12, 0.1));
}

TEST_CASE("a deadline on delivery runs until the last bit reaches the destination") {
  const std::string traffic =
      "\ntraffic: {stations: 2, to: 1, period: 1 ms, frame: 972 byte}\ndeadline: 1 "
      "ms\ndeadline_on: delivery";
  const auto first_sent = [](const Trace& trace) {
    return events_of(trace, events::frame_sent).at(0);
  };
  const Ticks until = std::chrono::milliseconds(3);
  SUBCASE("over the links and stations of an FDDI ring") {
    // 80 us for the frame, and three of the four links with their stations.
    const Trace trace =
        trace_of({}, "ring: {protocol: timed-token, stations: 4, fibre: 8 km}" + traffic, until);
    const Ticks latency =
        timed(point_of({}, "ring: {protocol: timed-token, stations: 4, fibre: 8 km}" + traffic))
            .latency();
    CHECK(first_sent(trace).transit == std::chrono::microseconds(80) + 3 * latency / 4);
  }
  for (const bool whole_frames : {false, true}) {
    // The DRRN's own events tell when the loaded token gets to its destination.
    const Trace trace =
        trace_of({whole_frames ? "ring.forwarding=store-and-forward" : "seed=1"},
                 "ring: {protocol: drrn, stations: 4, fibre: 8 km}" + traffic, until);
    const RingEvent sent = first_sent(trace);
    const std::vector<RingEvent> passes = events_of(trace, events::token_repeated);
    const auto there = std::ranges::find_if(passes, [&](const RingEvent& event) {
      return event.station == 0 && event.time > sent.time;
    });
    REQUIRE(there != passes.end());
    CHECK(sent.transit == there->time - sent.time + (whole_frames ? Ticks{0} : sent.span));
  }
}

TEST_CASE("verdicts are right at a factor of two, and cheap where they are clear" *
          doctest::skip(sanitized)) {
  const Overrides ring = {"deadline=600 us"};
  const double exact = exact_tail_at(point_of(ring, uneven_gated_ring), {}, Seconds(600e-6));
  const auto with_requirement = [&](double factor, const Overrides& more = {}) {
    return result_of(ring + more + Overrides{fmt::format("requirement={}", factor * exact)},
                     uneven_gated_ring);
  };
  const auto passes = [](const PointResult& result) {
    return result.outcome->passes + result.outcome->overhead_passes;
  };
  CHECK(with_requirement(2).verdict == Verdict::meets);
  CHECK(with_requirement(0.5).verdict == Verdict::fails);
  const PointResult precise = with_requirement(100, {"estimator.precision=0.1"});
  CHECK(precise.converged);
  for (const double factor : {0.01, 100.0}) {
    const PointResult clear = with_requirement(factor);
    CHECK(clear.verdict == (factor > 1 ? Verdict::meets : Verdict::fails));
    CHECK(clear.satisfactory());
    CHECK_FALSE(clear.converged);
    CHECK(2 * passes(clear) < passes(precise));
  }
}

TEST_CASE("each flow has its own requirement and target, and the ring has the worst verdict") {
  const PointResult result = result_of({}, R"(
ring: {stations: 4, switchover: 10 us, service: gated}
traffic:
  - {name: strict, load: 0.2, frame: 2500 bit, deadline: 100 us, requirement: 1.0e-3}
  - {name: easy, load: 0.2, frame: 2500 bit, deadline: 250 us, target: 0.01}
requirement: 0.1
)");
  const Outcome& outcome = *result.outcome;
  REQUIRE(outcome.misses.size() == 3);
  CHECK(outcome.misses[0].judgement->verdict == Verdict::fails);
  CHECK(outcome.misses[1].judgement->verdict == Verdict::fails);
  CHECK(outcome.misses[2].judgement->verdict == Verdict::meets);
  CHECK(result.verdict == Verdict::fails);
  // 8000 frames a second.
  CHECK(outcome.misses[1].per_year.value ==
        near(outcome.misses[1].finding.estimate.value * 8000 * 8766 * 3600));
  CHECK(outcome.misses[1].time_between().value ==
        near(1 / (outcome.misses[1].finding.estimate.value * 8000)));
  const Point alike = point_of({"ring.stations=4", "traffic.load=0.4"}, uneven_gated_ring);
  CHECK(exact_tail_at(alike, {}, Seconds(outcome.flows[1].target->deadline.value)) ==
        near(0.01, 0.2));
}

TEST_CASE("find gives the largest load that the exact tail allows") {
  const Overrides ring = {"deadline=300 us", "requirement=1.0e-4"};
  const PointResult result = result_of(
      ring + Overrides{"find={largest: traffic.load, between: [0.05, 1.5]}"}, uneven_gated_ring);
  CHECK(result.satisfactory());
  const Estimate load = result.found->value;
  const auto exact_at = [&](double own) {
    return exact_tail_at(
        point_of(ring + Overrides{fmt::format("traffic.load={}", own)}, uneven_gated_ring), {},
        Seconds(300e-6));
  };
  CHECK(exact_at(load.low - load.half_width()) < 1e-4);
  CHECK(exact_at(load.high + load.half_width()) > 1e-4);
  CHECK(load.relative_width() < 0.04);
  CHECK_FALSE(result.found->trials.front().share);  // overloaded
}

TEST_CASE("a joined study has verdicts, streaks and stations" * doctest::skip(sanitized)) {
  const std::string yaml = R"(
ring: {protocol: timed-token, stations: 4, fibre: 1 km}
traffic: {load: 0.1, frame: 500 byte}
deadline: 50 ms
network: {topology: dual-ring}
components: {fibre: {mtbf: 1000 h}}
repair_rate: 1 /h
)";
  const Estimate plain = miss_of(outcome_of({}, yaml));
  // A split lasts an hour, and a frame is lost if its destination is on the other side.
  const PointResult streaks = result_of({"in_a_row=2", "by_station=true"}, yaml);
  CHECK(streaks.satisfactory());
  const MissResult& miss = streaks.outcome->misses.front();
  CHECK(miss.finding.estimate.value > 0.5 * plain.value);
  CHECK(miss.finding.estimate.value < plain.value);
  for (const auto& [station, share] : miss.stations) {
    CHECK(share.value == near(miss.finding.estimate.value, 0.5));
  }
  CHECK(result_of({fmt::format("requirement={}", 2 * plain.value)}, yaml).verdict ==
        Verdict::meets);
  CHECK(result_of({fmt::format("requirement={}", plain.value / 2)}, yaml).verdict ==
        Verdict::fails);
}

}  // namespace
}  // namespace fddisim::test
