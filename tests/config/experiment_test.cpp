#include <filesystem>
#include <fstream>
#include <sstream>

#include "config/keys.hpp"
#include "config/ring/experiment_file.hpp"
#include "report/value_text.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

using namespace std::chrono_literals;
using config::parse_experiment;

std::string resolved_text(const std::string& yaml, const Overrides& overrides = {}) {
  return report::block_yaml(parse_experiment(yaml, "test.yaml", overrides).resolved);
}

Ticks frame_of(const Overrides& overrides) {
  return polling(point_of(overrides)).flows[0].frame.max();
}

TEST_CASE("the middle cell reads as its parameters with the documented defaults") {
  const Point point = parse_experiment(middle_cell, "test.yaml").points.at(0);
  const PollingRing ring = polling(point);
  CHECK(ring.service == std::vector(20, Service::limited(1)));
  CHECK(ring.switchover == Distribution::constant(4220ns));
  CHECK(ring.flows.at(0).frame == Distribution::constant(25600ns));
  CHECK(ring.flows[0].sources.size() == 20);
  CHECK(ring.flows[0].sources[19].rate() == near(1 / 1024e-6));
  CHECK(ring.flows[0].deadlines == std::vector<Ticks>{1024us});
  CHECK(ring.faults.recovery == Distribution::uniform(256us, 768us));
  CHECK(ring.faults.token_return.rule == TokenReturn::Rule::random);
  CHECK(point.settings.method == Method::automatic);
  CHECK(point.settings.precision == 0.1);
  CHECK(point.settings.confidence.value() == 0.9);
  CHECK(point.settings.max_time == 60s);
  CHECK(point.seed == 1);
}

TEST_CASE("quantities are read in the ways that people write them") {
  for (const std::string time :
       {"4220 ns", "4.22us", "4.22 \u00b5s", "4.22 \u03bcs", "0.00422 MS", "4.22e-6 s",
        "+4.22\u00a0us", "'4.22 us '", "{constant: 4.22 us}"}) {
    CHECK(polling(point_of({"ring.switchover=" + time})).switchover ==
          Distribution::constant(4220ns));
  }
  for (const std::string size : {"320 byte", "320 Bytes", "320B", "2.56 kbit", "2560 bits"}) {
    CHECK(frame_of({"traffic.frame=" + size}) == 25600ns);
  }
  for (const std::string rate : {"10 Mbit/s", "10Mbps", "0.01 Gbit/s", "1e7 bit/s", "10 Mb/s"}) {
    CHECK(frame_of({"ring.rate=" + rate}) == 256us);
  }
  CHECK(polling(point_of({"ring.stations=010"})).stations() == 10);
  CHECK(point_of({"estimator.passes=1e6"}).settings.passes == 1'000'000);
  CHECK(point_of({"estimator.precision=5 %"}).settings.precision == 0.05);
  CHECK(point_of({"estimator.method=Direct"}).settings.method == Method::direct);
  CHECK(point_of({"estimator.max_time=2 min"}).settings.max_time == 120s);
  CHECK(point_of({"seed=18446744073709551615"}).seed == 18446744073709551615U);
}

TEST_CASE("both forms of a histogram mean the same") {
  const auto frames = [](const std::string& bins) {
    return polling(point_of({"traffic.frame={histogram: " + bins + "}"})).flows[0].frame;
  };
  CHECK(frames("{100 bit: 3, 500 bit: 1}") ==
        Distribution::histogram({{1us, 1us, 3}, {5us, 5us, 1}}));
  CHECK(frames("[[100 bit, 75%], [500 bit, 0.25]]") == frames("{100 bit: 3, 500 bit: 1}"));
  CHECK(frames("[[100 bit, 500 bit, 1]]") == Distribution::uniform(1us, 5us));
}

TEST_CASE("service may differ by station") {
  const std::vector expected = {Service::limited(3), Service::limited(3), Service::limited(1),
                                Service::gated()};
  CHECK(polling(point_of({"ring.stations=4", "ring.service=[3-limited, 3, 1, gated]"})).service ==
        expected);
  CHECK(polling(point_of({"ring.stations=4", "ring.service={1-2: 3-limited, 4: gated}"})).service ==
        expected);
}

TEST_CASE("flows have their own stations and sources and share a default ttrt") {
  const Point point = point_of({}, R"(
ring: {stations: 10, switchover: 1 us}
traffic:
  - {stations: [7, 2-3], load: [0.1, 0, 0.2], frame: 1000 bit}
  - {name: idle, load: 0, frame: 100 bit, stations: 1}
  - {name: beat, stations: 4, period: 100 us, jitter: 10 us, frame: 5000 bit, deadline: 1 ms}
deadline: {from: 1 ttrt, to: 2 ttrt, step: 0.5 ttrt}
faults: {return: 10})");
  const std::vector<Flow>& flows = point.ring->flows();
  REQUIRE(flows.size() == 2);
  CHECK(flows[0].name == "flow1");
  REQUIRE(flows[0].sources.size() == 2);
  CHECK(flows[0].sources[1].station == 2);
  CHECK(flows[0].sources[1].rate() == near(20000));
  CHECK(flows[1].sources[0].gap == Distribution::constant(100us));
  CHECK(flows[1].sources[0].jitter == Distribution::uniform(0us, 10us));
  // 30,000 frames of 10 us and 10,000 of 50 us a second.
  CHECK(point.ttrt == 10 * 20us);
  CHECK(flows[0].deadlines == std::vector<Ticks>{200us, 300us, 400us});
  CHECK(flows[1].deadlines == std::vector<Ticks>{1ms});
  CHECK(polling(point).faults.token_return.station == 9);
}

TEST_CASE("a sweep makes every combination with the last key fastest") {
  const std::string swept =
      middle_cell +
      "sweep:\n  ring.stations: [10, 20]\n  traffic: {frame: [100 bit, 200 bit, 300 bit]}\n";
  const std::vector<Point> points = parse_experiment(swept, "test.yaml").points;
  REQUIRE(points.size() == 6);
  CHECK(points[1].ttrt == 10 * 2us);
  CHECK(points[5].ttrt == 20 * 3us);
  CHECK(report::inline_yaml({points[3].parameters}) ==
        "{ring.stations: 20, traffic.frame: 100 bit}");

  const auto count = [&](const Overrides& overrides) {
    return parse_experiment(swept, "test.yaml", overrides).points.size();
  };
  CHECK(count({"ring.stations=5"}) == 3);
  CHECK(count({"sweep.seed=[1, 2]"}) == 12);
  CHECK(count({"sweep.traffic.frame=null"}) == 2);
  CHECK(count({"sweep=null"}) == 1);
}

TEST_CASE("overrides reach into flows by name or number") {
  const std::string flows = R"(
ring: {stations: 2, switchover: 1 us}
traffic: [{name: a, load: 0.1, frame: 100 bit}, {load: 0.1, frame: 100 bit}])";
  const Point point = point_of({"traffic.a.frame=200 bit", "traffic.2.frame=300 bit"}, flows);
  CHECK(polling(point).flows[0].frame.max() == 2us);
  CHECK(polling(point).flows[1].frame.max() == 3us);
  CHECK_THROWS_WITH(point_of({"traffic.load=0.2"}, flows), doctest::Contains("traffic.1.load"));
}

TEST_CASE("a file means the same however it was saved") {
  const std::string clean = resolved_text(middle_cell);
  std::string crlf;
  std::string cr;
  std::string utf16 = "\xff\xfe";
  for (const char letter : middle_cell) {
    crlf += letter == '\n' ? "\r\n" : std::string(1, letter);
    cr += letter == '\n' ? '\r' : letter;
    utf16 += {letter, '\0'};
  }
  for (const std::string& saved :
       {"\xef\xbb\xbf" + middle_cell, crlf, cr, utf16, "---\n" + middle_cell + "---\n",
        "# caf\xe9, in a code page\n" + middle_cell}) {
    CHECK(resolved_text(saved) == clean);
  }
}

TEST_CASE("anchors and merge keys are resolved") {
  const Point point = point_of({}, R"(
ring: {stations: 2, switchover: &short 1 us}
traffic:
  - &first {name: a, load: 0.1, frame: 100 bit, deadline: *short}
  - {<<: *first, name: b})");
  CHECK(polling(point).flows.at(1).name == "b");
  CHECK(polling(point).flows[1].deadlines == std::vector<Ticks>{1us});
}

TEST_CASE("the resolved settings of every example are an experiment with the same settings") {
  int examples = 0;
  for (const auto& file : std::filesystem::directory_iterator(FDDISIM_SOURCE_DIR "/examples")) {
    if (file.path().extension() != ".yaml") {
      continue;
    }
    const std::string once = report::block_yaml(config::load_experiment(file.path()).resolved);
    CHECK(contains(once, "confidence: 0.9"));
    CHECK(resolved_text(once) == once);
    ++examples;
  }
  CHECK(examples >= 3);
}

}  // namespace
}  // namespace fddisim::test
