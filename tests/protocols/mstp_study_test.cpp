#include <cmath>
#include <nlohmann/json.hpp>

#include "protocols/mstp/model/events.hpp"
#include "support/buses.hpp"
#include "support/workplace.hpp"

// Studies of an MS/TP bus: its rare events against exact values, its questions, and its input.

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const std::string small_bus = R"(
ring: {protocol: mstp, addresses: [0, 1, 3], max_manager: 3, max_info_frames: 20, apdu_timeout: 1 s}
traffic: {stations: 0, load: 0.012, frame: 23 byte, reply: 29 byte}
)";

double share_of_cause(const MissResult& miss, Cause cause) {
  return std::ranges::find(miss.by_cause, cause, &MissCause::cause)->estimate.value /
         miss.finding.estimate.value;
}

TEST_CASE("a read fails if bit errors strike all its attempts, however rare that is" *
          doctest::skip(sanitized)) {
  // An attempt has 520 bits.
  const double lost = -std::expm1(520 * std::log1p(-1e-5));
  const Outcome outcome =
      outcome_of({"faults.bit_error_rate=1e-5", "estimator.precision=0.12"}, small_bus);
  CHECK(outcome.splitting);
  CHECK(outcome.misses[0].deadline == 4s);
  check_agrees(miss_of(outcome), std::pow(lost, 4));
  CHECK(outcome.own["failed reads of flow1"].value == miss_of(outcome).value);
  CHECK(outcome.misses[0].main_cause == "damaged frames");
}

TEST_CASE("frames miss while their node is out of the ring after two damaged tokens" *
          doctest::skip(sanitized)) {
  const std::string yaml = R"(
ring: {protocol: mstp, addresses: 0-3, max_manager: 20, max_info_frames: 100, usage_timeout: 25 ms}
traffic: {stations: 0, load: 0.002, frame: 20 byte}
deadline: 1 s
)";
  // Only node 3 has a gap, and it starts a new cycle, so node 0 is always out for the same time.
  const Trace twice = trace_of({"faults.script=[{fault: token-loss, at: 1 s, station: 3}, {fault: "
                                "token-loss, at: 1 s, station: 3}]",
                                "traffic.load=1e-6"},
                               yaml, 10s);
  Ticks out{0};
  Ticks last{0};
  for (const RingEvent& event : events_of(twice, events::token_captured)) {
    out = event.station == 0 ? std::max(out, event.time - std::exchange(last, event.time)) : out;
  }
  for (const char* method : {"auto", "splitting"}) {
    CAPTURE(method);
    const Outcome outcome =
        outcome_of({"faults.token_loss=1e-6", std::string("estimator.method=") + method}, yaml);
    check_agrees(miss_of(outcome), 1e-12 * in_seconds(out - 1s) / outcome.rotation.value);
    CHECK(share_of_cause(outcome.misses[0], Cause::token_loss) > 0.99);
  }
}

TEST_CASE("every method agrees with direct simulation of a bus with deaths" *
          doctest::skip(sanitized)) {
  const Overrides faults = {"faults={holder_death: 2.0e-6, node_mtbf: 5 h, downtime: 2 s}",
                            "deadline=400 ms", "estimator.precision=0.12"};
  const Outcome direct = outcome_of(faults + Overrides{"estimator.method=direct"}, small_bus);
  CHECK(share_of_cause(direct.misses[0], Cause::dead_station) > 0.9);
  for (const std::string method : {"injection", "strata", "splitting"}) {
    CAPTURE(method);
    check_agrees(miss_of(outcome_of(faults + Overrides{"estimator.method=" + method}, small_bus)),
                 miss_of(direct));
  }
}

TEST_CASE("one-way data is lost with the chance of a bit error") {
  const Outcome outcome = outcome_of(
      {"traffic={load: 0.01, frame: 100 byte}", "deadline=1 s", "faults.bit_error_rate=1e-6"},
      small_bus);
  CHECK(miss_of(outcome).value == near(-std::expm1(1000 * std::log1p(-1e-6)), 0.01));
}

TEST_CASE("reads of a dead node fail, and slow down the others as the formula says") {
  const Outcome outcome = outcome_of({"faults.dead=3", "traffic.load=0.003"}, small_bus);
  CHECK(miss_of(outcome).value == near(0.5, 0.01));
  CHECK(outcome.misses[0].main_cause == "stations that are down");
  CHECK(outcome.checks.front().name == "mean rotation (M2)");
  CHECK(outcome.rotation.value == near(outcome.checks.front().expected, 0.03));
}

TEST_CASE("successive failed reads count in the order in which they were queued") {
  // Every other read goes to the dead node, and fails long after the next has been answered.
  const Overrides dead = {"faults.dead=3", "traffic.load=0.003", "in_a_row=2",
                          "estimator.passes=1e6"};
  CHECK(miss_of(*result_of(dead, small_bus).outcome).value == 0);
  CHECK(
      miss_of(*result_of(dead + Overrides{"traffic.to=3", "traffic.load=0.001"}, small_bus).outcome)
          .value == near(1, 0.01));
}

TEST_CASE("slow replies miss as often as their delay says" * doctest::skip(sanitized)) {
  // A read on this all but idle bus takes its reply delay, 13.5 ms on the wire, and a wait that is
  // uniform over a rotation of 12.25 ms.
  const Outcome outcome = outcome_of(
      {"ring.addresses=0-2", "ring.max_manager=2", "ring.reply_delay={exponential: 10 ms}",
       "traffic={stations: 0, period: 1 s, frame: 23 byte, reply: 29 byte}", "deadline=230 ms"},
      small_bus);
  check_agrees(miss_of(outcome), std::exp(-(230 - 13.542) / 10) * std::expm1(1.225) / 1.225);
  CHECK(outcome.misses[0].main_cause == "slow replies");
}

TEST_CASE("find gives the highest bit error rate that a bus can bear" * doctest::skip(sanitized)) {
  const PointResult result =
      result_of({"ring.apdu_retries=1", "requirement=1e-4",
                 "find={largest: faults.bit_error_rate, between: [1.0e-7, 1.0e-3]}"},
                small_bus);
  CHECK(result.found->value.value == near(-std::log1p(-0.01) / 520, 0.12));
}

TEST_CASE_FIXTURE(Workplace, "results and traces of a bus name its nodes by address") {
  write("ring.yaml", bus_a +
                         "traffic: {stations: [7, 35], load: 0.05, frame: 30 byte}\ndeadline: 100 "
                         "ms\nby_station: true\n");
  const auto point = nlohmann::json::parse(execute("run", {"--json", "-"}).out)["points"][0];
  CHECK(point["misses"][0]["stations"][0]["station"] == 7);
  CHECK(point["misses"][0]["stations"][1]["station"] == 35);
  CHECK(point["stability"]["station"] == 7);
  CHECK(contains(execute("run", {"--html", "-"}).out, "station 35: load"));
  CHECK(contains(execute("trace", {}).out, "35  sends a frame"));
  CHECK(contains(execute("trace", {"--first-miss"}).out, "MISS"));
  CHECK(contains(execute("run", {}, {"traffic.load=0.6"}).log, "the queue of station 7 grows"));
}

TEST_CASE_FIXTURE(Workplace,
                  "check tells what would shorten a bus's rotation, and warns of odd nodes") {
  write("ring.yaml", bus_a);
  const auto point = nlohmann::json::parse(execute("check", {"--json", "-"}).out)["points"][0];
  CHECK(!point.contains("warnings"));
  for (const auto& [advice, changes] :
       std::map<std::string, Overrides>{{"lower_max_manager", {"ring.max_manager=35"}},
                                        {"close_addresses", {"ring.addresses=0-4"}},
                                        {"both", {"ring.addresses=0-4", "ring.max_master=4"}}}) {
    CHECK(point["advice"][advice]["idle_rotation_s"].get<double>() ==
          near(outcome_of(changes, bus_a).rotation.value, 0.003));
  }
  for (const auto& [change, warning] : std::map<std::string, std::string>{
           {"ring.max_manager=30", "node 35 never gets the token"},
           {"ring.usage_delay={3: 30 ms}", "node 3 is slower than the predecessor's"},
           {"ring.usage_timeout=[25 ms, 60 ms, 60 ms, 25 ms, 25 ms]",
            "nodes 2-3 have a usage_timeout outside"},
           {"ring.rate=40000 baud", "outside the standard"},
           {"traffic={load: 0.01, frame: 2000 byte}", "outside the standard's 8 to 1516 bytes"}}) {
    CAPTURE(change);
    const Printed printed = execute("check", {"--json", "-"}, {change});
    CHECK(printed.status == 0);
    CHECK(contains(printed.out, warning));
  }
}

TEST_CASE_FIXTURE(Workplace, "a mistake in a bus is named with its place and cause") {
  const std::string flow = "traffic: {load: 0.01, frame: 20 byte, ";
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"  subordinates: 255", "the address 255 is out of range"},
           {"  subordinates: 5", "use faults.duplicate_address"},
           {"  max_manager: 128", "from 0 to 127"},
           {"  usage_delay: [1 ms, 2 ms, 3 ms]", "3 entries for 2 addresses"},
           {"  usage_delay: {4: 2 ms}", "there is no station 4; the ring has 1, 5"},
           {"  stations: 3", "gives 2 stations already"},
           {"  switchover: 1 us", "does not apply to mstp"},
           {"  ttrt: 8 ms", "no target rotation time"},
           {flow + "stations: 2}", "there is no station 2"},
           {flow + "to: 1-4}", "there is no station 4"},
           {flow + "priority: 3}", "does not apply to mstp"},
           {flow + "stations: 5}\nfaults: {dead: 5}", "node 5 is dead"},
           {"deadline: 1 s", "an idle bus has no frames"},
           {"faults: {dead: [1, 5]}", "no manager would be left"},
           {"faults: {script: [{fault: break, at: 1 s}]}", "expected one of token-loss"},
           {"faults: {script: [{fault: slow, at: 1 s, station: 1}]}", "usage_delay is missing"}}) {
    CAPTURE(text);
    write("ring.yaml", "ring:\n  protocol: mstp\n  addresses: [1, 5]\n" + text + "\n");
    const Printed printed = execute("check", {});
    INFO(printed.log);
    CHECK(printed.status == 2);
    CHECK(contains(printed.log, "ring.yaml:4:"));
    CHECK(contains(printed.log, cause));
  }
  CHECK(contains(execute("check", {}, {"ring.addresses=[1, 128]"}).log, "managers have 0-127"));
}

}  // namespace
}  // namespace fddisim::test
