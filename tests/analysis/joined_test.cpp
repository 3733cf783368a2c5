#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "support/workplace.hpp"

// Studies of a ring together with its hardware.

namespace fddisim::test {
namespace {

/// Hardware that fails fast enough to be waited for, under a ring with few passes in a second.
const std::string frail_ring = R"(
ring: {stations: 4, station_latency: 150 us, ttrt: 8 ms}
traffic: {class: sync, period: 20 ms, frame: 100 byte}
deadline: 3 ms
faults: {token_loss: 1.0e-5}
repair_rate: 2 /s
)";

const Overrides frail_dual_ring{"network={topology: dual-ring}", "components.fibre={mtbf: 30 s}"};
const Overrides frail_homing{"network={topology: dual-homing, pairs: 2}", "ring.link_setup=10 ms",
                             "components={drop_fibre: {mtbf: 50 s}, root_fibre: {mtbf: 30 s}, "
                             "concentrator: {mtbf: 100 s}}"};
const Overrides frail_drrn{
    "network={topology: drrn, modules: 2}", "ring.station_latency=600 us", "deadline=15 ms",
    "traffic.period=40 ms",
    "components={node: {mtbf: 10 s}, link: {mtbf: 10 s}, station: {mtbf: 200 s}}"};

Estimate caused_by(const Outcome& outcome, MissCause::On cause) {
  return std::ranges::find(outcome.misses.at(0).by_cause, cause, &MissCause::cause)->estimate;
}

TEST_CASE("the joined estimate and the availability agree with plain simulation" *
          doctest::skip(sanitized)) {
  for (const Overrides& network : {frail_dual_ring, frail_homing, frail_drrn}) {
    INFO(network.front());
    const Outcome plain = outcome_of(network + Overrides{"estimator.method=direct"}, frail_ring);
    const Outcome joined = outcome_of(network, frail_ring);
    check_agrees(miss_of(joined), miss_of(plain));
    const JoinedReport hardware = plain.joined.value();
    const Estimate broken = hardware.simulated_unavailability.value();
    CHECK(std::abs(broken.value - hardware.unavailability) < 4 * broken.standard_error);
    CHECK(broken.standard_error < 0.2 * hardware.unavailability);
  }
}

TEST_CASE("at real rates each cause has the share that follows on paper" *
          doctest::skip(sanitized)) {
  const Outcome outcome =
      outcome_of({"network={topology: dual-ring}", "components.fibre={mtbf: 10000 h}",
                  "repair_rate=10 /h", "ring.station_latency=5 us", "ring.link_setup=1 ms",
                  "deadline=1 ms", "faults.token_loss=0", "estimator.precision=0.05"},
                 frail_ring);
  // Of the six pairs of spans, four leave a station alone and two split the ring evenly.
  const double span = 2e-5;
  check_agrees(caused_by(outcome, MissCause::On::cut_off),
               span * span * (4 * 6.0 / 12 + 2 * 8.0 / 12));
  CHECK(outcome.joined.value().unavailability == near(6 * span * span, 1e-3));
  // Frames that come in the first 4 ms of a wrap, or the first 3 ms of an insertion, are late.
  check_agrees(caused_by(outcome, MissCause::On::reconfiguration), 8 * 1e-4 / 3600 * 7.1e-3);
  CHECK(caused_by(outcome, MissCause::On::queueing).value == 0);
}

TEST_CASE_FIXTURE(Workplace, "a joined study tells which part to double, and draws it") {
  // Spans are down with a chance of 2e-3 and stations with one of 1e-6. So the ring is in pieces
  // for 6 x 4e-6 + 4 x 1e-6 of the time, to which a fibre adds 3 x 2e-6 and a station 1e-6.
  write("ring.yaml", frail_ring);
  const Printed printed = execute("run", {"--json", path("out.json"), "--html", path("out.html")},
                                  {"network={topology: dual-ring}",
                                   "components={fibre: {mtbf: 500 s}, station: {mtbf: 5.0e5 s}}",
                                   "faults.token_loss=0", "estimator.precision=0.5"});
  const nlohmann::json spares = nlohmann::json::parse(read("out.json"))["points"][0]["spares"];
  REQUIRE(spares.size() == 12);
  CHECK(spares[0]["saves"].get<double>() == near(6.0 / 28, 0.01));
  CHECK(spares[11]["component"] == "station 4");
  CHECK(spares[11]["saves"].get<double>() == near(1.0 / 28, 0.01));
  CHECK_MESSAGE(contains(printed.out, "Weakest parts: fibre 1 -> 2 and 7 alike."), printed.out);
  CHECK(contains(read("out.html"), "station 4: doubling it saves 3.6 %"));
}

TEST_CASE("a ring that is overloaded only when wrapped is named and its backlog counted" *
          doctest::skip(sanitized)) {
  // One frame fits into a visit, and a wrap lengthens the rotation from 0.6 to 0.9 ms.
  const Overrides tight{"network={topology: dual-ring}",
                        "components.fibre={mtbf: 50 s}",
                        "faults.token_loss=0",
                        "ring.sync_allocation=11 us",
                        "traffic.period=0.8 ms",
                        "traffic.stations=1",
                        "deadline=10 ms"};
  const PointResult result = result_of(tight, frail_ring);
  CHECK(warns(result, "overloaded when it is wrapped, as with fibre"));
  const Outcome joined = result.outcome.value();
  check_agrees(miss_of(joined),
               miss_of(outcome_of(tight + Overrides{"estimator.method=direct"}, frail_ring)));
  // With long repairs, the backlog outlasts the wrap by its excess over the spare capacity.
  const Outcome slow = outcome_of(
      tight + Overrides{"components.fibre={mtbf: 8000 h}", "repair_rate=1 /h"}, frail_ring);
  const double excess = 1 / 0.8 - 1 / 0.91112;
  const double spare = 1 / 0.61112 - 1 / 0.8;
  CHECK(caused_by(slow, MissCause::On::running_wrapped).value ==
        near(1e-3 * (1 + excess / spare), 0.03));
}

TEST_CASE("a buffer that never fills changes no miss" * doctest::skip(sanitized)) {
  const Overrides slow_to_drain =
      frail_dual_ring +
      Overrides{"ring.sync_allocation=11 us",   "ring.wrap_time=50 ms",  "deadline=10 ms",
                "traffic.period=1.5 ms",        "traffic.stations=1",    "ring.link_setup=1 ms",
                "components.fibre={mtbf: 1 y}", "repair_rate=100 /h",    "estimator.precision=1",
                "faults.token_loss=0",          "estimator.max_time=1 s"};
  const auto misses = [&](const Overrides& buffer) {
    return caused_by(result_of(slow_to_drain + buffer, frail_ring).outcome.value(),
                     MissCause::On::reconfiguration)
        .value;
  };
  CHECK(misses({"traffic.buffer=1000"}) == near(misses({}), 0.3));
}

TEST_CASE("a study warns if its time scales are not apart or nothing is repaired" *
          doctest::skip(sanitized)) {
  CHECK(warns(result_of(frail_dual_ring + Overrides{"repair_rate=20 /s"}, frail_ring),
              "time scales are not apart"));
  const PointResult abandoned =
      result_of(frail_dual_ring + Overrides{"repair_rate=null"}, frail_ring);
  CHECK(warns(abandoned, "collapses for good"));
  CHECK(miss_of(abandoned.outcome.value()).value == near(1, 0.05));
}

TEST_CASE_FIXTURE(Workplace, "a ring and a network that do not fit are refused with their place") {
  write("ring.yaml",
        frail_ring + "network: {topology: dual-ring}\ncomponents: {fibre: {mtbf: 1 y}}");
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"network.stations=5", "ring.stations is 4, but the network has 5"},
      {"network={topology: dual-homing, pairs: 3}", "cannot be shared evenly by 3 pairs"},
      {"network={topology: flbh, nodes: 4}", "runs only on dual-ring and dual-homing"},
      {"ring.protocol=drrn", "ring.yaml:7:21: network.topology: the drrn protocol runs only"},
      {"ring.protocol=polling", "ring.yaml:7:1: the protocol polling has no hardware"},
      {"components.link={mtbf: 1 y}", "the kinds here are fibre, station"},
      {"repairers=one", "every part is repaired on its own"},
      {"ring.wrap_time=1 ms", "the ring must be scrubbed"},
      {"traffic={saturated: true, frame: 9 byte}", "flow flow1 is saturated"},
      {"traffic.to=2", "station 2 would send only to itself"},
      {"faults.script=[{fault: cut, at: 1 ms, part: fibre 1 -> 3}]",
       "no 'fibre 1 -> 3'; its parts are 'fibre 1 -> 2' to"},
      {"faults.script=[{fault: shortcut, at: 1 ms, station: 1, for: 1 ms}]", "one of token-loss"}};
  for (const auto& [setting, cause] : mistakes) {
    const Printed printed = execute("check", {}, {setting});
    INFO(printed.log);
    CHECK(printed.status == 2);
    CHECK(contains(printed.log, cause));
  }
}

TEST_CASE_FIXTURE(Workplace, "check tests rule 8 again for the wrapped ring") {
  write("ring.yaml", frail_ring + "network: {topology: dual-ring}");
  CHECK(contains(execute("check", {}, {"ring.sync_allocation=1 ms"}).out,
                 "ok, when wrapped: with a latency of 903.1 us"));
  CHECK(contains(execute("check", {}, {"ring.sync_allocation=1.7 ms"}).out,
                 "903.1 us, rule 8: allocations"));
}

TEST_CASE_FIXTURE(Workplace, "the causes add up and do not depend on the threads") {
  write("ring.yaml", frail_ring);
  const auto points = [&](const std::string& threads) {
    const Printed printed =
        execute("run", {"--json", "-", "--threads", threads},
                frail_homing + Overrides{"estimator.precision=0.3", "estimator.max_time=1 h"});
    return nlohmann::json::parse(printed.out)["points"];
  };
  const nlohmann::json found = points("1");
  CHECK(found == points("3"));
  double sum = 0;
  for (const auto& cause : found[0]["misses"][0]["causes"]) {
    sum += cause["estimate"].get<double>();
  }
  CHECK(sum == near(found[0]["misses"][0]["estimate"].get<double>()));
}

}  // namespace
}  // namespace fddisim::test
