#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "analysis/reliability/study/run_network.hpp"
#include "app/checkpoint/checkpoint.hpp"
#include "app/checkpoint/checkpoint_format.hpp"
#include "app/run/progress_text.hpp"
#include "config/network/study_reader.hpp"
#include "config/text_file.hpp"
#include "report/reliability/network_report.hpp"
#include "report/ring/csv.hpp"
#include "report/ring/json.hpp"
#include "report/ring/terminal.hpp"
#include "sim/work/threads.hpp"
#include "support/workplace.hpp"

namespace fddisim::test {
namespace {

/// Keeps every state of a journal, and raises an interrupt at one of them.
struct Witness final : JournalStore {
  [[nodiscard]] bool due() const override { return true; }
  void save(const std::vector<Record>& records) override {
    states.push_back(records);
    if (states.size() == interrupt_at) {
      interrupt.raise();
    }
  }
  std::vector<std::vector<Record>> states;
  std::size_t interrupt_at = 0;
  Interrupt interrupt;
};

std::string without_timing(const std::string& json) {
  REQUIRE(contains(json, "\"timing\""));
  return json.substr(0, json.find("\"timing\""));
}

/// Takes up a study from a moment of its journal, as after a kill. Then interrupts it, and takes it
/// up again.
template <class Run>
void check_resumes(const Run& run) {
  const auto json = [&](Witness& witness, const std::vector<Record>& past) {
    Workers workers(thread_executor(2), witness.interrupt, Journal(past, &witness));
    const report::Report<decltype(run(workers))> report{{Value::Map{}}, {run(workers)}, {}};
    workers.finish();
    CHECK(contains(text_of(report) + csv_of(report), "point,"));
    return without_timing(json_of(report));
  };
  Witness whole;
  const std::string expected = json(whole, {});
  const std::size_t moments = sanitized ? 2 : 4;
  for (std::size_t moment = 1; moment < moments; ++moment) {
    Witness cut;
    cut.interrupt_at = whole.states.size() / moments;
    json(cut, whole.states.at(cut.interrupt_at * (moment - 1)));
    CHECK(cut.interrupt.raised());
    Witness resumed;
    CHECK(json(resumed, cut.states.back()) == expected);
    CHECK(resumed.states.size() < whole.states.size());
  }
}

TEST_CASE("every method goes on from its journal to the very same result") {
  const Overrides rough = {"estimator.precision=0.3"};
  const Overrides one_station = {"ring.stations=1", "deadline=150 us", "faults.token_loss=0"};
  for (const Overrides& changes : {rough, rough + published + Overrides{"estimator.validate=true"},
                                   rough + one_station + Overrides{"estimator.method=splitting"},
                                   rough + Overrides{"deadline=null", "target=1.0e-3"}}) {
    CAPTURE(changes.back());
    check_resumes([&](Workers& workers) { return run_point(point_of(changes), 0, {workers}); });
  }
  check_resumes([&](Workers& workers) { return compare_methods(point_of(rough), 0, {workers}); });
}

TEST_CASE("a reliability study goes on from its journal to the very same result") {
  const reliability::NetworkStudy study = config::read_reliability_study(
      {"{network: {topology: dual-ring, stations: 7}, components: {fibre: {mtbf: 100 h}}, times: "
       "50 h, repair_rate: 1 /h, estimator: {max_time: 1 h}}",
       "test.yaml"});
  check_resumes([&](Workers& workers) { return run_network(study.points.at(0), 0, workers); });
}

TEST_CASE("a joined study goes on from its journal to the very same result") {
  const Point point = point_of({"estimator.precision=0.5"}, R"(
ring: {stations: 4}
network: {topology: dual-ring}
components: {fibre: {mtbf: 100 h}}
repair_rate: 1 /h
traffic: {load: 0.2, frame: 500 byte}
deadline: 300 us
)");
  check_resumes([&](Workers& workers) { return run_point(point, 0, {workers}); });
}

TEST_CASE("an interrupt before the queues have settled leaves the estimates no upper limit") {
  Interrupt interrupt;
  interrupt.raise();
  Workers workers(thread_executor(1), interrupt);
  const PointResult result = run_point(point_of(published), 0, {workers});
  CHECK(!result.converged);
  CHECK(miss_of(result.outcome.value()).high == 1);
  CHECK(std::isinf(result.outcome->mean_wait.estimate.high));
  CHECK(warns(result, "before the queues had settled"));
  CHECK(!warns(result, "max_time"));
}

TEST_CASE("a longer run leaves no larger a journal") {
  const auto size_after = [](const std::string& passes) {
    Witness witness;
    Workers workers(thread_executor(2), witness.interrupt, Journal({}, &witness));
    run_point(point_of({"estimator.method=direct", "estimator.passes=" + passes}), 0, {workers});
    return to_bytes(witness.states.back()).size();
  };
  CHECK(size_after("3e7") <= size_after("3e5"));
}

struct Checkpointed : Workplace {
  [[nodiscard]] Printed run(const Overrides& settings = {},
                            const std::string& command = "run") const {
    return execute(command, {"--checkpoint", path("work"), "--json", "-"},
                   Overrides{"estimator.precision=0.5"} + settings);
  }

  void check_refused(const std::string& content, const std::string& cause,
                     const Overrides& settings = {}, const std::string& command = "run") const {
    write("work", content);
    const Printed printed = run(settings, command);
    INFO(printed.log);
    CHECK(printed.status == 2);
    CHECK(printed.out.empty());
    CHECK(contains(printed.log, cause));
    CHECK(read("work") == content);
  }
};

TEST_CASE_FIXTURE(Checkpointed, "a finished checkpoint gives its results again, time included") {
  const Printed first = run();
  REQUIRE(first.status == 0);
  write("ring.yaml", "# Comments and layout are no part of an experiment.\n" + middle_cell);
  const Printed again = run();
  CHECK(again.out == first.out);
  CHECK(contains(again.log, "going on from"));
}

TEST_CASE_FIXTURE(Checkpointed, "a checkpoint of another version of fddisim is taken up") {
  const Printed first = run();
  std::istringstream file(read("work"));
  app::SavedRun saved = app::read_checkpoint(file);
  CHECK(saved.finished.size() == 1);
  saved.begun_by = "0.0.1";
  write("work", app::checkpoint_of(saved));
  const Printed again = run();
  CHECK(again.out == first.out);
  CHECK(contains(again.log, "version '0.0.1' of fddisim began"));
}

TEST_CASE_FIXTURE(Checkpointed, "a point that other methods began starts again") {
  const Overrides sweep = {"sweep={traffic.load: [0.4, 0.5]}"};
  const Printed first = run(sweep);
  std::istringstream file(read("work"));
  app::SavedRun saved = app::read_checkpoint(file);
  REQUIRE(saved.finished.size() == 2);
  saved.finished.pop_back();
  auto kept =
      from_bytes<PointResult>(app::journal_result(app::ResultKind::ring, saved.finished[0].result));
  kept.warnings.emplace_back("only the file knows this");
  saved.finished[0].result = app::stored_result(app::ResultKind::ring, to_bytes(kept));
  saved.under_way = "records in another layout";
  check_refused(app::checkpoint_of(saved), "cannot read", sweep);

  ++saved.revision;
  write("work", app::checkpoint_of(saved));
  const Printed again = run(sweep);
  CHECK(again.status == 0);
  CHECK(contains(again.log, "starts again"));
  CHECK(contains(again.out, "only the file knows this"));
  const auto last_point = [](const Printed& printed) {
    return nlohmann::json::parse(printed.out).at("points").at(1);
  };
  CHECK(last_point(again) == last_point(first));
  CHECK(!contains(run(sweep).log, "starts again"));
}

TEST_CASE_FIXTURE(Checkpointed, "a setting at its default is no part of an experiment") {
  REQUIRE(run().status == 0);
  CHECK(!contains(read("work"), "estimator.confidence"));
  const Printed again = run({"estimator.confidence=0.90", "estimator.max_time=60s", "seed=1"});
  CHECK(again.status == 0);
  CHECK(contains(again.log, "going on from"));
  check_refused(read("work"), "estimator.max_time is not set there", {"estimator.max_time=60 ms"});
  check_refused(read("work"), "estimator.precision is '0.5' there, and not set here",
                {"estimator.precision=0.1"});
}

TEST_CASE_FIXTURE(Checkpointed, "a checkpoint of format 1 is refused for another experiment") {
  const std::string stored = FDDISIM_SOURCE_DIR "/tests/stored/format-1/run-joined";
  write("ring.yaml", config::read_file(stored + ".yaml", 1000));
  const std::string whole = config::read_file(stored + ".finished", 100'000);
  const auto cause_with = [&](const std::string& setting) {
    std::istringstream file(whole);
    app::Identity there = app::read_checkpoint(file).identity;
    const app::Identity here = app::identity_of(
        "run", config::StudyFile::load(path("ring.yaml"), {setting}).without_defaults(), {});
    there.at("the instruction set") = here.at("the instruction set");
    return app::difference(there, here).value_or("none");
  };
  CHECK(cause_with("ring.tvx=2.5 ms") == "none");
  CHECK(cause_with("ring.tvx=3 ms") == "ring.tvx is not set there, and '3 ms' here");
  CHECK(cause_with("faults.token_loss=0") ==
        "faults.token_loss is '1.0e-06' there, and not set here");
  check_refused(whole, "components.fibre is", {"components.fibre.mtbf=200 h"});
}

TEST_CASE_FIXTURE(Checkpointed, "the checkpoint of another experiment is refused, and untouched") {
  REQUIRE(run().status == 0);
  const std::string whole = read("work");
  check_refused(whole, "seed is not set there, and '2' here", {"seed=2"});
  check_refused(whole, "traffic.load is '0.5' there, and '0.4' here", {"traffic.load=0.4"});
  check_refused(whole, "estimator.passes is not set there", {"estimator.passes=1e6"});
  check_refused(whole, "the command is 'run' there", {}, "compare");

  std::filesystem::remove(path("work"));
  write("ring.yaml",
        "{network: {topology: graph, file: links.csv}, components: {link: {reliability: 0.9}}}");
  write("links.csv", "from,to\na,b\nb,c\nc,a\n");
  REQUIRE(run().status == 0);
  write("links.csv", "from,to\na,b\nb,c\n");
  check_refused(read("work"), "input file 1");
}

TEST_CASE_FIXTURE(Checkpointed, "a cut-off, damaged or foreign checkpoint is refused") {
  REQUIRE(run().status == 0);
  const std::string whole = read("work");
  check_refused("", "it is empty");
  for (const std::size_t size : {std::size_t{5}, std::size_t{20}, whole.find('\n'),
                                 whole.find('\n') + 1, whole.size() / 2, whole.size() - 1}) {
    check_refused(whole.substr(0, size), "it is cut off");
  }
  std::string flipped = whole;
  flipped.at(whole.size() / 2) ^= 1;
  check_refused(flipped, "it is damaged");
  check_refused(whole + "\n", "it is damaged");
  check_refused(app::sealed("a right checksum"), "it is damaged");
  check_refused(app::sealed("a right checksum", 1), "it is damaged");
  check_refused("fddisim checkpoint 999 in a layout yet to come", "it has format 999");
  check_refused("my thesis", "not a checkpoint");
}

TEST_CASE_FIXTURE(Workplace, "a checkpoint's path is checked before the run") {
  CHECK(execute("run", {"--checkpoint", path("nowhere/work")}).status == 1);
  CHECK(execute("run", {"--checkpoint", "-"}).status == 2);
  CHECK(execute("run", {"--checkpoint", path("one"), "--json", path("one")}).status == 2);
  CHECK(execute("run", {"--checkpoint", path("ring.yaml")}).status == 2);
  CHECK(std::distance(std::filesystem::directory_iterator(path("")), {}) == 1);
}

TEST_CASE_FIXTURE(Workplace, "a save that fails warns once, and the next may succeed") {
  int warnings = 0;
  app::Checkpoint checkpoint(path("gone/work"), {}, app::ResultKind::ring,
                             [&](const std::string&) { ++warnings; });
  checkpoint.save({});
  checkpoint.save({});
  CHECK(warnings == 1);
  CHECK(contains(checkpoint.failure().value(), "No such file or directory"));
  std::filesystem::create_directory(path("gone"));
  checkpoint.save({{.name = 5, .depth = 1}});
  CHECK(!checkpoint.failure());
  CHECK(checkpoint.open().at(0).name == 5);
}

TEST_CASE("progress shows the estimate and the time left") {
  app::SweepStatus status{"point 1 of 4", 1, 4};
  CHECK(status.text(Seconds{5}) == "point 1 of 4");
  status = {"point 2 of 4", 2, 4, Seconds{10}, Seconds{10}};
  CHECK(status.text(Seconds{11}) == "point 2 of 4, about 29 s left");
  CHECK(status.bar(Seconds{11}) == "[#####---------------]");
  CHECK(status.text(Seconds{30}) == "point 2 of 4");
  status.heard = Seconds{20};
  status.progress = {{5e-4, 4e-4, 6e-4, 0}, Seconds{90}};
  CHECK(status.text(Seconds{40}) == "point 2 of 4: 5.000e-04 +- 20 %, about 3 min left");
  CHECK(status.bar(Seconds{95}) == "[#########-----------]");
  CHECK(status.bar(Seconds{500}) == "[##########----------]");
  status.progress->estimate = {0, 0, 1e-9, 0};
  CHECK(contains(status.text(Seconds{40}), ": below 1.0e-09"));
}

}  // namespace
}  // namespace fddisim::test
