#include "config/node.hpp"
#include "config/ring/experiment_file.hpp"
#include "support/study.hpp"

namespace fddisim::test {
namespace {

std::string error_of(const std::string& yaml, const Overrides& overrides = {}) {
  try {
    config::parse_experiment(yaml, "ring.yaml", overrides);
  } catch (const config::InputError& error) {
    return error.what();
  }
  return "accepted";
}

void check_refused(const std::string& yaml, const std::string& place, const std::string& cause) {
  const std::string error = error_of(yaml);
  INFO(error);
  CHECK(error.starts_with("ring.yaml:" + place));
  CHECK(contains(error, cause));
}

struct Mistake {
  /// Replaces this part of the middle cell.
  std::string right;
  std::string wrong;
  std::string place;
  std::string cause;
};

TEST_CASE("each mistake is named with its place and its fix") {
  const std::vector<Mistake> mistakes = {
      {"stations:", "staions:", "2:3", "unknown key 'staions' in 'ring'; did you mean 'stations'?"},
      {"ring:", "Ring:", "1:1", "did you mean 'ring'?"},
      {"stations:", "colour:", "2:3", "the keys here are protocol, stations"},
      {"deadline:", "precision:", "7:1", "'precision' belongs under 'estimator'"},
      {"  load: 0.5", "  load: 0.5\n  load: 0.6", "6:3", "'load' is repeated from line 5"},
      {"  switchover: 4.22 us\n", "", "1:1",
       "ring.switchover is missing; add, for example: switchover: 4.22 us"},
      {"  recovery:", "  # recovery:", "8:1", "faults.recovery is missing"},
      {"4.22 us", "4.22", "3:15",
       "needs a unit (ns, us, ms, s, min, h, d, y, ttrt); add the one that you mean"},
      {"4.22 us", "4,220 us", "3:15", "'4.220 us' or '4220 us'"},
      {"4.22 us", "4.22 bit", "3:15", "'bit' is not a unit of a duration"},
      {"4.22 us", "4.22 \xecs", "3:15", "save the file as UTF-8"},
      {"4.22 us", "0 us", "3:15", "at least 1 ns"},
      {"4.22 us", "-1 us", "3:15", "not negative"},
      {"4.22 us", "1e300 y", "3:15", "at most 3600 s"},
      {"4.22 us", "nan us", "3:15", "a finite number"},
      {"4.22 us", "4.22 us\n  rate: 100 MB/s", "4:9", "may count bytes or bits"},
      {"4.22 us", "4.22 us\n  protocol: csma", "4:13", "expected one of polling, timed-token"},
      {"4.22 us", "4.22 us\n  service: k-limited", "4:12", "with a number"},
      {"4.22 us", "4.22 us\n  service: [1, 2]", "4:12", "2 entries for 20 stations"},
      {"4.22 us", "4.22 us\n  ttrt: 2 ttrt", "4:9", "has no value here"},
      {"20", "0", "2:13", "from 1 to 10000"},
      {"20", "2.5", "2:13", "a whole number"},
      {"20", "[20]", "2:13", "but found a list"},
      {"0.5\n", ".nan\n", "5:9", "a finite number, but found '.nan'"},
      {"0.5\n", "NaN\n", "5:9", "a finite number"},
      {"0.5\n", "inf\n", "5:9", "a finite number"},
      {"0.5\n", "50\n", "5:9", "from 0 to 1"},
      {"0.5\n", "-0.1\n", "5:9", "from 0 to 1"},
      {"0.5\n", "0\n", "5:9", "a load above 0"},
      {"0.5\n", "\n", "5:3", "found no value"},
      {"0.5\n", "[0.25, 0.5]\n", "5:9", "use sweep"},
      {"0.5\n", "0.5\n  period: 1 ms\n", "5:3",
       "more than one of load, period, replay and saturated"},
      {"0.5\n", "0.5\n  jitter: 1 ms\n", "6:11", "only a flow with a period"},
      {"load: 0.5", "period: 1 ms\n  jitter: 2 ms", "6:11", "at most 1 ms"},
      {"0.5\n", "0.5\n  stations: 15-21\n", "6:13", "from 1 to 20, but found '21'"},
      {"0.5\n", "0.5\n  stations: [1-3, 2]\n", "6:19", "station 2 is named twice"},
      {"0.5\n", "0.5\n  name: all\n", "6:9", "stands for all flows"},
      {"0.5\n", "0.5\n  name: \"\\e[31m\"\n", "6:9", "control characters"},
      {"us\ntraffic:\n  load: 0.5", "us\n  service: gated\ntraffic:\n  saturated: true", "6:14",
       "needs a limit"},
      {"2 ttrt", "[]", "7:11", "the list is empty"},
      {"2 ttrt", "{uniform: [1 ms, 2 ms]}", "7:11", "{from: 1 ms, to: 3 ms"},
      {"5.0e-5", "1", "9:15", "from 0 to below 1"},
      {"5.0e-5", "5.0e-5\n  return: 21", "10:11", "from 1 to 20"},
      {"uniform", "normal", "10:13", "unknown distribution 'normal'"},
      {"0.5 ttrt, 1.5 ttrt", "1.5 ttrt, 0.5 ttrt", "10:13", "write [0.5 ttrt, 1.5 ttrt]"},
      {"0.5 ttrt, 1.5 ttrt", "1 ms", "10:13", "two ends"},
      {"uniform: [0.5 ttrt, 1.5 ttrt]", "histogram: {1 ms: 0}", "10:25", "a positive weight"},
      {"deadline:", "estimator: {method: fast}\ndeadline:", "7:21",
       "one of auto, direct, injection"},
      {"deadline:", "estimator: {confidence: 90}\ndeadline:", "7:25", "or a percentage"},
      {"deadline:", "estimator: direct\ndeadline:", "7:12", "must consist of keys and values"},
      {"deadline:", "sweep: {traffic.lod: [0.1]}\ndeadline:", "7:9", "did you mean 'load'?"},
      {"deadline:", "sweep: {traffic.load: 0.1}\ndeadline:", "7:23", "a list of values"},
      {"deadline:", "sweep: {traffic.load: [0.1, x]}\ndeadline:", "7:29", "found 'x'"},
      {"  stations", "\tstations", "2:", "spaces, not tabs"},
      {"2 ttrt", "[2 ttrt", "8:", "not valid YAML"},
      {"2 ttrt", "*nowhere", "7:11", "not valid YAML"},
      {"2 ttrt", "&loop [*loop]", "7:18", "makes a loop"},
      {"faults:", "---\nfaults:", "9:1", "one YAML document"},
  };
  for (const Mistake& mistake : mistakes) {
    std::string yaml = middle_cell;
    yaml.replace(yaml.find(mistake.right), mistake.right.size(), mistake.wrong);
    CAPTURE(mistake.wrong);
    check_refused(yaml, mistake.place, mistake.cause);
  }
}

TEST_CASE("files that are no experiment at all are refused") {
  check_refused("", "1:1", "the file is empty");
  check_refused("# only a comment\n", "1:1", "the file is empty");
  check_refused("just some words", "1:1", "must consist of keys and values");
  check_refused(",", "1:1", "punctuation");
  check_refused(std::string(100000, '['), "1:", "nested more than 32 deep");

  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x]\n";
  for (int level = 1; level < 20; ++level) {
    const std::string below = "*a" + std::to_string(level - 1);
    bomb += "a" + std::to_string(level) + ": &a" + std::to_string(level) + " [";
    for (int copy = 0; copy < 8; ++copy) {
      bomb += below + (copy < 7 ? ", " : "]\n");
    }
  }
  check_refused(bomb, "", "counting those that aliases repeat");
  const std::string ten = "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]";
  check_refused(middle_cell + "sweep: {seed: &ten " + ten + ", a: *ten, b: *ten, c: *ten, d: *ten}",
                "11:", "more than 10000 points");
}

TEST_CASE("a bad override is named as such") {
  CHECK(error_of(middle_cell, {"traffic.lod=0.1"}) ==
        "--set 'traffic.lod=0.1': unknown key 'lod' in 'traffic'; did you mean 'load'?");
  CHECK(contains(error_of(middle_cell, {"dedline=null"}), "did you mean 'deadline'?"));
  CHECK(contains(error_of(middle_cell, {"traffic.load"}), "expected KEY=VALUE"));
  CHECK(contains(error_of(middle_cell, {"traffic.load=[1"}),
                 "--set 'traffic.load=[1': this is not valid YAML"));
}

TEST_CASE("a damaged file is either read or refused with a place") {
  Random random{StreamKey(1)};
  const std::string letters = " \n\t:-,[]{}&*<>|'\"#0123456789.e%\xff";
  int refused = 0;
  for (int trial = 0; trial < 2000; ++trial) {
    std::string yaml = middle_cell + "sweep: {ring.service: [gated, {1-3: 2}]}\n";
    for (int damage = 1 + random.below(3); damage > 0; --damage) {
      yaml.replace(random.below(static_cast<int>(yaml.size())), random.below(3), 1,
                   letters[random.below(static_cast<int>(letters.size()))]);
    }
    const std::string error = error_of(yaml);
    REQUIRE_MESSAGE((error == "accepted" || error.starts_with("ring.yaml:")), yaml);
    refused += error == "accepted" ? 0 : 1;
  }
  CHECK(refused > 1000);
}

}  // namespace
}  // namespace fddisim::test
