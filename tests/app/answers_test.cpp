// What the commands say to a designer's questions.

#include <doctest/doctest.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <regex>

#include "config/starters.hpp"
#include "support/study.hpp"
#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

const std::string quick_ring = R"(ring: {stations: 3, switchover: 10 us, service: gated}
traffic: {load: 0.4, frame: 2500 bit}
deadline: 200 us
)";

Printed ask(const Overrides& settings, const Overrides& flags = {},
            const std::string& command = "run") {
  const Workplace place;
  place.write("ring.yaml", quick_ring);
  return place.execute(command, flags + Overrides{"--quiet"}, settings);
}

TEST_CASE("a run opens with its answer, and fits a screen unless all tables are asked for") {
  const Printed brief = ask({"requirement=1e-4", "by_station=true"});
  CHECK(brief.status == 0);
  CHECK(brief.out.starts_with("The ring FAILS its requirement of 0.0001.\n"));
  CHECK(std::regex_search(brief.out, std::regex(R"(That is \d\.\d\de\+\d\d misses a year)")));
  CHECK(contains(brief.out, "The cause is queueing."));
  CHECK(std::ranges::count(brief.out, '\n') < 24);
  CHECK_FALSE(contains(brief.out, "\nWaits\n"));
  const Workplace place;
  place.write("ring.yaml", quick_ring);
  CHECK(contains(place.execute("run", {"--verbose"}).out, "\nWaits\n"));
}

TEST_CASE("a ring that fails on a rough figure is quoted by its lower limit, with its cause") {
  // Losses are soon seen to cause misses, and queueing is left with a high upper limit.
  const Printed printed =
      ask({"deadline=2 ms", "faults={token_loss: 1e-12, recovery: 3 ms}", "requirement=1e-14"});
  CAPTURE(printed.out);
  CHECK(printed.out.starts_with("The ring FAILS"));
  CHECK(contains(printed.out, "2 ms is at least "));
  CHECK(contains(printed.out, "That is at least "));
  CHECK(contains(printed.out, "the main one is a single token loss"));
  CHECK(contains(printed.out, "  > "));
}

TEST_CASE("--strict turns a verdict into an exit status") {
  CHECK(ask({"requirement=0.5"}, {"--strict"}).status == 0);
  CHECK(ask({"requirement=1e-4"}, {"--strict"}).status == 4);
  CHECK(ask({"requirement=0.5", "sweep.traffic.load=[0.2, 1.5]"}, {"--strict"}).status == 4);
  CHECK(ask({}, {"--strict"}).status == 2);
  // Too few passes to tell.
  const Printed unsure =
      ask({"requirement=1e-12", "deadline=2 ms", "estimator.passes=1e4"}, {"--strict"});
  CHECK(unsure.status == 3);
  CHECK(unsure.out.starts_with("It is undecided"));
}

TEST_CASE("the answers are in the JSON and the CSV") {
  const Overrides settings = {"requirement=0.1", "by_station=true", "percentiles=[50, 99 %]"};
  const auto point = nlohmann::json::parse(ask(settings, {"--json", "-"}).out)["points"][0];
  const auto& miss = point["misses"][0];
  CHECK(point["verdict"] == "meets");
  CHECK(miss["verdict"] == "meets");
  CHECK(miss["per_year"]["estimate"].get<double>() ==
        near(miss["estimate"].get<double>() * 16'000 * 8766 * 3600));
  CHECK(miss["stations"][2]["station"] == 3);
  CHECK(point["percentiles"][1]["percentile"] == 99);
  const std::string csv = ask(settings, {"--csv", "-"}).out;
  CHECK(std::ranges::count(csv, '\n') == 1 + 1 + 3 + 2);
  CHECK(contains(csv, ",meets,0.1,"));
}

TEST_CASE("find takes whole numbers and quantities, and gives them in base units") {
  const auto found_with = [](const Overrides& settings) {
    const Printed printed = ask(settings, {"--json", "-"});
    REQUIRE_MESSAGE(printed.status == 0, printed.log);
    return nlohmann::json::parse(printed.out)["points"][0]["found"];
  };
  const auto deadline =
      found_with({"requirement=0.01", "find={smallest: deadline, between: [10 us, 0.01 s]}"});
  const auto target =
      nlohmann::json::parse(ask({"target=0.01"}, {"--json", "-"}).out)["points"][0]["target"];
  CHECK(deadline["key"] == "deadline");
  CHECK(deadline["estimate"].get<double>() ==
        near(target["deadline_s"]["estimate"].get<double>(), 0.04));

  const Overrides drops = {"requirement=3e-4", "deadline=null"};
  const int buffer = found_with(
      drops + Overrides{"find={smallest: traffic.buffer, between: [1, 30]}"})["estimate"];
  CHECK(ask(drops + Overrides{"traffic.buffer=" + std::to_string(buffer)}, {"--strict"}).status ==
        0);
  CHECK(
      ask(drops + Overrides{"traffic.buffer=" + std::to_string(buffer - 1)}, {"--strict"}).status ==
      4);

  const auto none =
      found_with({"requirement=1e-3", "find={largest: traffic.load, between: [1.1, 2]}"});
  CHECK(none["range"] == "none_meets");
  CHECK(none["estimate"].is_null());
}

TEST_CASE("a question that cannot be answered is refused with its place and cause") {
  const std::string load = "find={largest: traffic.load, between: [0.1, 0.9]}";
  const std::string most = "requirement=1e-3";
  const std::vector<std::pair<Overrides, std::string>> cases = {
      {{load}, "needs a requirement"},
      {{most, "find={largest: ring.service, between: [1, 3]}"}, "is not a number"},
      {{most, "find={largest: traffic.stations, between: [1, 3]}"}, "is not a number"},
      {{most, "find={largest: seed, between: [1, 3]}"}, "is not a number"},
      {{most, "find={largest: traffic.laod, between: [0.1, 0.9]}"}, "did you mean 'load'"},
      {{most, load, "sweep.traffic.load=[0.1, 0.2]"}, "also in the sweep"},
      {{most, load, "find.between=[0.9, 0.1]"}, "is empty"},
      {{most, load, "find.between=[0.5, 0.5]"}, "is empty"},
      {{most, load, "find.between=0.5"}, "two values"},
      {{most, load, "find.smallest=deadline"}, "either largest or smallest"},
      {{most, "find={largest: ring.stations, between: [2, 7.5]}"}, "whole number"},
      {{most, "find={smallest: deadline, between: [1, 5]}"}, "unit"},
      {{most, "deadline=null"}, "needs a deadline"},
      {{"in_a_row=2", "deadline=null"}, "needs a deadline"},
      {{"by_station=true", "deadline=null"}, "needs a deadline"},
      {{"in_a_row=0"}, "from 1 to 100"},
      {{"percentiles=0.99"}, "may mean 99 %"},
      {{"percentiles=[50, 100]"}, "above 0"},
      {{"requirement=1e-9", "estimator.floor=1e-6"}, "Lower the floor"},
      {{"in_a_row=2", "estimator.engine=vector"}, "use auto or event"}};
  for (const auto& [settings, cause] : cases) {
    const Printed printed = ask(settings, {}, "check");
    const std::string log = printed.log;
    CAPTURE(log);
    CHECK(printed.status == 2);
    CHECK(contains(log, cause));
    CHECK(contains(log, "--set"));
  }
}

TEST_CASE("each starter, and each line that it offers, is a valid study") {
  const Workplace place;
  CHECK(Workplace::program({"init"}).out == config::starters().at("ring"));
  for (const auto& [kind, text] : config::starters()) {
    const std::string starter = Workplace::program({"init", kind}).out;
    CAPTURE(starter);
    place.write("ring.yaml", starter);
    CHECK(place.execute("check", {}).status == 0);
    std::istringstream lines(starter);
    for (std::string line; std::getline(lines, line);) {
      const std::size_t colon = line.find(": ");
      if (line.starts_with("# ") && colon != std::string::npos && line.find(' ', 2) > colon &&
          !contains(line, "file:")) {
        const Printed printed =
            place.execute("check", {}, {line.substr(2, colon - 2) + "=" + line.substr(colon + 2)});
        CHECK_MESSAGE(printed.status == 0, printed.log);
      }
    }
  }
}

}  // namespace
}  // namespace fddisim::test
