#include <fmt/format.h>

#include "config/ring/experiment_file.hpp"
#include "config/stations.hpp"
#include "config/units.hpp"
#include "report/value_text.hpp"
#include "support/study.hpp"
#include "support/workplace.hpp"

namespace fddisim::test::typed {
namespace {

const std::string small_ring =
    "ring: {stations: 12, switchover: 3 us}\ntraffic:\n  load: 0.2\n  frame: 200 byte\n";

std::string settings_of(const std::string& yaml, const Overrides& overrides = {}) {
  return report::block_yaml(config::StudyFile(yaml, "typed.yaml", overrides).resolved());
}

std::string refusal_of(const std::string& yaml, const Overrides& overrides = {}) {
  try {
    config::parse_experiment(yaml, "typed.yaml", overrides);
  } catch (const config::InputError& error) {
    return error.what();
  }
  return "accepted";
}

void check_says(const std::string& message, std::initializer_list<const char*> parts) {
  INFO(message);
  for (const char* part : parts) {
    CHECK(contains(message, part));
  }
}

template <class Read>
auto read_text(const std::string& text, const Read& read) {
  const config::Node node{
      config::Node::Kind::scalar, {std::make_shared<const std::string>("typed.yaml")}, text};
  return read(config::Field(node, "", ""));
}

TEST_CASE("typed forms have the settings of the plain ones") {
  const std::vector<std::pair<std::string, std::string>> pairs = {
      {"traffic:\n\u00a0\u00a0name:\u00a0a\u00a0# b", "traffic: {name: a}"},
      {"traffic:\n  – name\u00a0: a\n  • name: b", "traffic: [{name: a}, {name: b}]"},
      {"traffic: {name: “a, b’s: #1”, frame: ‘2 kB’}",
       "traffic: {name: \"a, b’s: #1\", frame: 2 kB}"},
      {"traffic:\n  name: \"it's”\n  replay: „c:\\new“",
       "traffic: {name: it's, replay: 'c:\\new'}"},
      {"traffic:\n  name: \"a long\n    name\"", "traffic: {name: a long name}"},
      {"traffic:\n  name: >-\n    \"a\n  load: 0,5", "traffic: {name: '\"a', load: 0.5}"},
      {"```yaml\ntraffic: {name: a}\n```", "traffic: {name: a}"},
      {"traffic:\n  name: the 19\" rack # Bob's", "traffic: {name: 'the 19\" rack'}"},
      {"ring: {protocol: timed‑token, t_req: {1–3: 4 ms}}\nfaults:\n  token_loss: 2,5e−6",
       "ring: {protocol: timed-token, t_req: {1-3: 4 ms}}\nfaults: {token_loss: 2.5e-6}"},
      {"deadline:\n  - 0,125 ms\n  - 1 500 us\n  - 1.000,5 us\n  - 2,000,000 ns\n  - 1,200.5 us",
       "deadline: [0.125 ms, 1500 us, 1000.5 us, 2000000 ns, 1200.5 us]"},
      {"traffic:\n  frame:\n    histogram:\n      0,5 kB: 0,75",
       "traffic: {frame: {histogram: {0.5 kB: 0.75}}}"},
      {"ring: {fiber: 2 km}\nfaults: {script: [{part: fiber 2 → 3}]}\nsweep: {ring.fiber: [1 km]}",
       "ring: {fibre: 2 km}\nfaults: {script: [{part: fibre 2 -> 3}]}\nsweep: {ring.fibre: [1 "
       "km]}"},
      {"network: {components: {drop_fiber: {mtbf: 2 y}}}\ncomponents: {fiber: {mtbf: 3 y}}",
       "network: {components: {drop_fibre: {mtbf: 2 y}}}\ncomponents: {fibre: {mtbf: 3 y}}"},
      {"network: {weights: [3,2,1]}\nsweep: {size: [4,6, 8], faults.token_loss: [0,1e-5, 1e-4]}",
       "network: {weights: [3, 2, 1]}\nsweep: {size: [4, 6, 8], faults.token_loss: [0, 1e-5, "
       "1e-4]}"},
  };
  for (const auto& pair : pairs) {
    CAPTURE(pair.first);
    CHECK(settings_of(pair.first) == settings_of(pair.second));
  }
  CHECK(settings_of(small_ring, {"“traffic.load=0,3”", "ring.fiber=1,5 km", "traffic.name=‘a’"}) ==
        settings_of(small_ring, {"traffic.load=0.3", "ring.fibre=1.5 km", "traffic.name=a"}));
}

TEST_CASE("names stay as they were typed") {
  for (const std::string name : {"fiber", "a–b", "North\u00a0Hall", "1,000", "“a” and b"}) {
    CHECK(point_of({}, small_ring + fmt::format("  name: {}", name)).ring->flows().at(0).name ==
          name);
  }
  check_says(settings_of(small_ring + "  name: fiber", {"traffic.fiber.load=0,7"}), {"load: 0.7"});
}

TEST_CASE("a Windows code page gets a warning only if a letter depends on it") {
  const Point point = point_of({}, small_ring + "  name: \x93Gru\xdf\x94 # \x81\n");
  CHECK(point.ring->flows().at(0).name == "Gruß");
  check_says(point.warnings.at(0), {"test.yaml:5:9", "Windows-1252", "'Gruß'"});
  CHECK(config::StudyFile(small_ring + "  name: Łódź # \xe9\n  stations: 2\x96"
                                       "4\n"
                                       "deadline: 900\xa0\xb5s",
                          "typed.yaml")
            .warnings()
            .empty());
}

TEST_CASE_FIXTURE(Workplace, "check and run warn of a code page in both kinds of study") {
  const std::string network =
      "components: {link: {reliability: 0.9}}\nnetwork:\n  topology: simple-ring\n  nodes: 4\n";
  for (const std::string& study : {"estimator: {precision: 0.5}\n" + small_ring, network}) {
    write("ring.yaml", study + "  name: Z\xfcrich\n");
    for (const char* command : {"check", "run"}) {
      check_says(execute(command, {}).out, {"Windows-1252", "'Zürich'"});
      check_says(execute(command, {"--json", "-"}).out, {"Windows-1252"});
    }
  }
}

TEST_CASE("an open quote is refused where it opens") {
  for (const std::string rest :
       {"\"a\ndeadline: 1 ms\n", "'a\ndeadline: 1 ms # Bob's\n", "“a\ndeadline: 1 ms\n",
        "\"a\ndeadline: 1 ms # 19\"\n", "\"a\\\"\n", "\"a"}) {
    check_says(refusal_of(small_ring + fmt::format("  name: {}", rest)),
               {"typed.yaml:5:9", "not closed"});
  }
  check_says(refusal_of(small_ring, {"traffic.name=\"a"}), {"--set", "not closed"});
}

TEST_CASE("stations may be parted by commas, and their ranges by any dash") {
  for (const std::string text : {"2,4,5,6", "2, 4-6", "2; 4 to 6", "2,4..6"}) {
    CHECK(read_text(text, [](const auto& field) { return config::read_stations(field, 9); }) ==
          std::vector{1, 3, 4, 5});
  }
  const std::string braces =
      "ring: {stations: 9, switchover: 3 us}\n"
      "traffic: {stations: 2,4–6, 9, load: 0.2, frame: 1 kB}";
  CHECK(point_of({}, braces).ring->flows().at(0).sources.size() == 5);
  CHECK(point_of({"traffic.stations=3,7"}, small_ring).ring->flows().at(0).sources.size() == 2);
}

TEST_CASE("units are read as they are spelled") {
  const auto seconds = [](const auto& field) { return config::read_duration(field, {}).count(); };
  CHECK(read_text("3 msec", seconds) == near(3e-3));
  CHECK(read_text("3 Microseconds", seconds) == near(3e-6));
  CHECK(read_text("2 hrs.", seconds) == near(7200));
  CHECK(read_text("1.5 kB", config::read_bits) == near(12000));
  CHECK(read_text("2 KiB", config::read_bits) == near(16384));
  CHECK(read_text("9600 Bd", config::read_bits_per_second) == near(9600));
  CHECK(read_text("76.8 kbaud", config::read_bits_per_second) == near(76800));
  CHECK(read_text("16 Mbits per second", config::read_bits_per_second) == near(16e6));
  CHECK(read_text("3 kilometers", config::read_metres) == near(3000));
  CHECK(read_text("36 per hr", config::read_per_second) == near(0.01));
  CHECK(read_text("36 h^-1", config::read_per_second) == near(0.01));
}

TEST_CASE("what has two readings is refused with both") {
  const auto refusal = [](const char* setting) { return refusal_of(small_ring, {setting}); };
  check_says(refusal("deadline=2,000 us"), {"'2.000 us'", "'2000 us'"});
  check_says(refusal("deadline=[1,5 ms, 2 ms]"), {"one number or two", "'1.5 ms'"});
  check_says(refusal("deadline=100,200,300 us"), {"'[100, 200, 300 us]'", "'100200300 us'"});
  check_says(refusal("deadline=5 m"), {"'5 min'", "'5 ms'"});
  check_says(refusal("sweep.traffic.load=[0,1, 0,2]"), {"one number or two", "'0.1'"});
  check_says(refusal("sweep.traffic.buffer=[1,000]"), {"'1000'"});
  check_says(refusal("traffic.frame=2 kb"), {"'2 kbit'", "'2 kbyte'"});
  check_says(refusal("ring.rate=2 MB/s"), {"'16 Mbit/s'", "'2 Mbit/s'"});
  check_says(refusal("ring.rate=125 Mbaud"), {"'100 Mbit/s'", "'125 Mbit/s'"});
  check_says(refusal_of(small_ring, {"ring.stations=2000", "traffic.stations=1,200"}),
             {"1200 or [1, 200]"});
  check_says(refusal_of("traffic:\n  load: 0,5\n  frame: 1.500 byte"), {":3:10", "'1500 byte'"});
  check_says(refusal_of("traffic: {load: 0,5, jitter: 0,5}"), {":1:17", "decimal comma", "'0.5'"});
  check_says(refusal_of("ring: {fibre: 1 km, fiber: 2 km}"), {"two spellings"});
  check_says(point_of({"deadline=2,5 ms"}, small_ring).warnings.at(0), {"'2.5 ms'", "a list"});
}

TEST_CASE("a missing unit is suggested only where one alone makes sense") {
  check_says(refusal_of(small_ring, {"ring.rate=19200"}), {"'19200 bit/s'"});
  check_says(refusal_of(small_ring, {"ring.rate=100"}), {"'100 Mbit/s'"});
  for (const std::string setting : {"ring.rate=115.2", "ring.rate=2048", "ring.rate=10000",
                                    "deadline=5", "estimator.max_time=60", "traffic.frame=1.5"}) {
    check_says(refusal_of(small_ring, {setting}), {"needs a unit", "the one that you mean"});
  }
}

}  // namespace
}  // namespace fddisim::test::typed
