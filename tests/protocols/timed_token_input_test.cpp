#include <nlohmann/json.hpp>

#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;

const std::string two_classes = R"(ring:
  protocol: timed-token
  stations: 4
  fibre: 4 km
  ttrt: 8 ms
traffic:
  - {name: fast, class: sync, stations: 1, period: 20 ms, frame: 2472 byte}
  - {name: slow, class: sync, stations: 2, period: 60 ms, frame: 2472 byte}
  - {name: bulk, stations: 3, load: 0.1, frame: 1000 byte}
)";

TEST_CASE_FIXTURE(Workplace, "a setting that contradicts the protocol is refused with what fits") {
  write("ring.yaml", two_classes);
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"faults.recovery=1 ms", "faults.recovery contradicts the timed-token protocol"},
      {"faults.return=next", "here station 4"},
      {"ring.switchover=4 us", "does not apply to timed-token"},
      {"ring.sync_allocation=2 ms", "rule 8"},
      {"ring.sync_allocation=2 ms", "allocate at most 7.612 ms in all"},
      {"ring.sync_allocation=100 us", "rule 4: station 1 has 100 us"},
      {"ring.thresholds={0: 8 ms}", "rule 7"},
      {"ring.tvx=100 us", "raise it to 224.6 us"},
      {"ring.addresses={1: 5, 2: 5}", "stations 1 and 2 have the same address"},
      {"estimator.engine=vector", "only protocols that have one"},
      {"faults.script=[{fault: break, at: 1 ms, for: 1 ms, station: 5}]", "from 1 to 4"},
      {"faults.script=[{fault: token-loss}]", "either a time or a token pass"}};
  for (const auto& [setting, cause] : mistakes) {
    const Printed printed = execute("check", {}, {setting});
    INFO(printed.log);
    CHECK(printed.status == 2);
    CHECK(contains(printed.log, cause));
  }
}

TEST_CASE("a ring that is only outside the standard runs with a warning") {
  const PointResult result = result_of({"ring.fibre=250 km"}, two_classes);
  CHECK(result.satisfactory());
  CHECK(warns(result, "more than 200 km of fibre"));
  CHECK(result_of({}, two_classes).warnings.empty());
}

TEST_CASE_FIXTURE(Workplace, "the standard's limits hold for the wrapped path") {
  write("ring.yaml",
        "ring: {protocol: timed-token, stations: 10, ttrt: 8 ms}\n"
        "traffic: {load: 0.1, frame: 500 byte}");
  const Overrides dual{"network.topology=dual-ring"};
  const Overrides homed{"network={topology: dual-homing, pairs: 1}"};
  const std::string within = "are within the standard";
  const std::vector<std::pair<Overrides, std::string>> rings{
      {{"ring.fibre=120 km"}, within},
      {dual + Overrides{"ring.fibre=100 km"}, within},
      {dual + Overrides{"ring.fibre=120 km"}, "of fibre when it is wrapped (240 km"},
      // 18 times through a station, and twice over 9 spans of 1 km.
      {dual + Overrides{"ring.fibre=10 km", "ring.station_latency=100 us"},
       "when it is wrapped (1.892 ms)"},
      {homed + Overrides{"ring.fibre=50 km", "ring.drop=5 km"}, within},
      {homed + Overrides{"ring.fibre=60 km", "ring.drop=5 km"}, "when it is wrapped (220 km"},
      {homed + Overrides{"ring.stations=498", "ring.drop=10 m"}, within},
      {homed + Overrides{"ring.stations=499", "ring.drop=10 m"}, "physical connections (1002)"}};
  for (const auto& [settings, verdict] : rings) {
    const Printed printed = execute("check", {"--json", "-"}, settings);
    INFO(printed.out, printed.log);
    CHECK(printed.status == 0);
    CHECK(contains(printed.out, verdict));
  }
}

TEST_CASE("the allocation schemes share what rule 8 leaves") {
  const auto allocations = [](const std::string& scheme) {
    const TimedTokenRing ring = timed(point_of({"ring.sync_allocation=" + scheme}, two_classes));
    CHECK(ring.stations[2].sync_allocation == Ticks{0});
    return std::pair(in_seconds(ring.stations[0].sync_allocation),
                     in_seconds(ring.stations[1].sync_allocation));
  };
  // T less the latency, the largest frame, and a token time for each station that sends.
  const double left = (8000 - (4 * 5.085 + 4 * 0.6) - 4506 * 0.08 - 3 * 0.88) * 1e-6;
  CHECK(allocations("equal").second == near(left / 2, 1e-6));
  CHECK(allocations("normalized-proportional").first == near(left * 3 / 4, 1e-6));
  CHECK(allocations("normalized-proportional").second == near(left / 4, 1e-6));
}

TEST_CASE_FIXTURE(Workplace, "check gives the classic bounds") {
  write("ring.yaml", two_classes);
  const Printed printed = execute("check", {"--json", "-"},
                                  {"ring.stations=20", "ring.station_latency=1 us",
                                   "traffic={saturated: true, frame: 500 byte}"});
  const nlohmann::json bounds = nlohmann::json::parse(printed.out)["points"][0]["guarantees"];
  // The typical ring of support/jain.hpp.
  CHECK(bounds["r1"]["efficiency"].get<double>() == near(0.994707, 1e-6));
  CHECK(bounds["r1"]["max_access_delay_s"].get<double>() == near(0.1520807, 1e-6));
  CHECK(bounds["r3"]["max_rotation_s"].get<double>() == near(0.016));
}

}  // namespace
}  // namespace fddisim::test
