#include <fddisim/fddisim.hpp>
#include <nlohmann/json.hpp>

#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

TEST_CASE_FIXTURE(Workplace, "the library gives the program's results, typed and in each format") {
  const Overrides changes = {"sweep.traffic.load=[0.25, 0.99]", "seed=7"};
  const api::Results results = api::Study::load(path("ring.yaml"), changes).run(1);
  const auto points = nlohmann::json::parse(execute("run", {"--json", "-"}, changes).out)["points"];
  CHECK(nlohmann::json::parse(results.json)["points"] == points);
  CHECK(results.csv == execute("run", {"--csv", "-"}, changes).out);
  const auto first_plot = [](const std::string& page) {
    const std::size_t start = page.find("<svg");
    return page.substr(start, page.find("</svg>") - start);
  };
  CHECK(first_plot(results.html) == first_plot(execute("run", {"--html", "-"}, changes).out));
  CHECK(contains(results.html, "<title>ring.yaml</title>"));

  const api::Point& stable = results.points.at(0);
  CHECK(stable.satisfactory);
  CHECK(stable.parameters.at("traffic.load") == "0.25");
  CHECK(stable.misses.at(0).flow == "all");
  CHECK(stable.misses[0].deadline_s == 0.001024);
  CHECK(stable.misses[0].probability.value == points[0]["misses"][0]["estimate"]);
  CHECK(stable.misses[0].probability.high == points[0]["misses"][0]["high"]);
  CHECK(stable.mean_wait_s.value().low == points[0]["mean_wait_s"]["low"]);

  const api::Point& overloaded = results.points.at(1);
  CHECK(!overloaded.satisfactory);
  CHECK(!overloaded.mean_wait_s);
  CHECK(contains(overloaded.warnings.at(0), "overloaded"));
}

TEST_CASE_FIXTURE(Workplace,
                  "the library reports progress, can be cancelled, and goes on from a checkpoint") {
  const auto study = api::Study::load(path("ring.yaml"), {"sweep.traffic.load=[0.25, 0.4, 0.5]"});
  api::RunOptions options{.checkpoint = path("work")};
  std::vector<api::Progress> heard;
  options.on_progress = [&](const api::Progress& progress) {
    heard.push_back(progress);
    if (progress.point == 1) {
      options.cancellation.request();
    }
  };
  const api::RunResults first = study.run_with(options);
  CHECK(first.cancelled);
  CHECK(first.html.empty());
  REQUIRE(first.points.size() == 2);
  CHECK(first.points[0].satisfactory);
  CHECK(contains(first.points[1].warnings.back(), "interrupted during this point, and 1 more is"));
  CHECK(heard.front().points == 3);
  CHECK(heard.at(1).estimate.value().high > 0);

  std::string log;
  const api::RunResults resumed = study.run_with(
      {.html = true, .checkpoint = path("work"), .on_log = [&](const std::string& line) {
         log += line;
       }});
  CHECK_FALSE(resumed.cancelled);
  CHECK(resumed.csv == study.run().csv);
  CHECK(contains(resumed.html, "<svg"));
  CHECK(contains(log, "going on from"));
  CHECK(contains(log, "because the precision is reached"));
  CHECK_THROWS_AS(static_cast<void>(study.run_with({.checkpoint = path("ring.yaml")})),
                  api::InputError);
}

TEST_CASE_FIXTURE(Workplace,
                  "--verbose logs the decisions with their reasons, and changes no result") {
  const Overrides rare = {"faults=null", "deadline=2 ms"};
  const auto verbose = program(
      {"run", path("ring.yaml"), "--csv", "-", "--verbose", "--set", rare[0], "--set", rare[1]});
  for (const std::string decision :
       {"point 1 of 1: the vector engine runs, because", "warms up for",
        "no losses are forced, because the ring loses no tokens",
        "splitting takes over, because"}) {
    CHECK_MESSAGE(contains(verbose.log, decision), verbose.log);
  }
  const auto plain = execute("run", {"--csv", "-"}, rare);
  CHECK(plain.out == verbose.out);
  CHECK_FALSE(contains(plain.log, "because"));
}

TEST_CASE("the library runs a reliability study from text, and names the place of a mistake") {
  const std::string yaml =
      "network: {topology: dual-ring, stations: 7}\n"
      "components: {fibre: {mtbf: 1000 h}}\n"
      "times: 5 h\n";
  const api::Point point = api::Study::parse(yaml).run().points.at(0);
  CHECK(point.mttf_h.value().exact);
  CHECK(point.mttf_h->formula.value() == near(1000.0 / 14 + 1000.0 / 12, 0.01));
  CHECK(point.unreliability.at(0).time_h == 5);
  const api::Figure& figure = point.unreliability[0].probability;
  CHECK(figure.simulated.value().value == near(figure.formula.value(), 0.25));
  CHECK(!point.unavailability);
  CHECK_THROWS_WITH_AS(api::Study::parse(yaml + "seeds: 1\n"),
                       "study:4:1: unknown key 'seeds'; did you mean 'seed'?", api::InputError);
}

}  // namespace
}  // namespace fddisim::test
