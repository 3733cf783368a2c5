#include <algorithm>

#include "analysis/reliability/exact/arc_order.hpp"
#include "analysis/reliability/monte_carlo/lifetimes.hpp"
#include "analysis/reliability/monte_carlo/repairs.hpp"
#include "analysis/reliability/monte_carlo/replications.hpp"
#include "analysis/reliability/monte_carlo/snapshots.hpp"
#include "analysis/reliability/study/analysis.hpp"
#include "report/reliability/network_report.hpp"
#include "sim/work/threads.hpp"
#include "support/networks.hpp"

// Limits here pass at a given look, or have passed already, so the machine's speed does not matter.

namespace fddisim::test::networks {
namespace {

TimeLimit limit_after(int looks) {
  return TimeLimit([left = std::make_shared<int>(looks)] { return (*left)-- <= 0; });
}

NetworkPoint mesh_point(std::size_t side) {
  NetworkPoint point;
  point.network.topology = grid_of(side);
  for (const Kind& kind : kinds_of(point.network.topology)) {
    point.network.figures.push_back({kind.name == "link" ? Life{certain, {0.01}} : Life{}});
  }
  point.times = {Hours(1), Hours(10)};
  point.repair = {{1}};
  point.most_bytes = 100'000'000'000;
  return point;
}

bool has_warning(const NetworkResult& result, const std::string& part) {
  return std::ranges::any_of(result.warnings,
                             [&](const std::string& own) { return contains(own, part); });
}

TEST_CASE("every part of the exact engine stops at its time limit") {
  CHECK_THROWS_AS(narrow_order(structure_of(grid_of(60)), limit_after(1)), OutOfTime);

  const Graph grid = grid_of(8);
  const Structure structure = structure_of(grid);
  int looks_for_order = 0;
  narrow_order(structure, TimeLimit([&] { return ++looks_for_order < 0; }));
  CHECK_THROWS_AS(ExactEngine::build(structure, 100'000'000, limit_after(looks_for_order + 3)),
                  OutOfTime);

  const ExactEngine engine = ExactEngine::build(structure, 100'000'000).value();
  const std::vector<Chance> chances = with_links(grid, Chance::of_failure(0.1));
  CHECK_THROWS_AS((void)engine.chance(chances, limit_after(1)), OutOfTime);
  CHECK_THROWS_AS((void)engine.importance(chances, limit_after(1)), OutOfTime);
  CHECK_THROWS_AS((void)engine.diagrams().front().tolerable_sets(9, limit_after(1)), OutOfTime);
}

TEST_CASE("wherever the limit cuts an analysis, a figure is right or is named as unfinished") {
  const NetworkPoint point = mesh_point(3);
  const Structure structure = structure_of(point.network.topology);
  const auto analysis_within = [&](const TimeLimit& limit) {
    return analyse(point, structure, solve(point, structure, limit), limit);
  };
  const Analysis whole = analysis_within({});
  REQUIRE(whole.unfinished.empty());
  std::vector<std::string> first_cuts;
  for (int looks = 0;; looks += 1 + looks / 20) {
    const Analysis cut = analysis_within(limit_after(looks));
    const auto check = [&](const Figure& own, const Figure& right) {
      CHECK((own.analytic ? own.analytic == right.analytic : !cut.unfinished.empty()));
    };
    check(cut.result.moments.at(0).unreliability, whole.result.moments[0].unreliability);
    check(cut.result.moments.at(1).unreliability, whole.result.moments[1].unreliability);
    check(cut.result.mttf.value(), whole.result.mttf.value());
    check(cut.result.unavailability.value(), whole.result.unavailability.value());
    CHECK(!cut.beyond_formula);
    CHECK(!has_warning(cut.result, "max_memory"));
    if (cut.unfinished.empty()) {
      break;
    }
    first_cuts.push_back(cut.unfinished.front());
  }
  for (const char* name : {"the exact engine's diagram", "the unreliability at 1 h and 1 more",
                           "the MTTF", "the unavailability"}) {
    CAPTURE(name);
    CHECK(std::ranges::count(first_cuts, name) > 0);
  }
}

TEST_CASE("a closed form keeps its figures when there is no time to check it") {
  const NetworkPoint point =
      study_of("{network: {topology: dual-ring, stations: 7}, components: {fibre: {mtbf: 1 h}}}")
          .points.at(0);
  const Structure structure = structure_of(point.network.topology);
  const Analysis analysis =
      analyse(point, structure, solve(point, structure, {}, limit_after(0)), {});
  CHECK(analysis.unfinished == std::vector<std::string>{"the exact engine's diagram"});
  CHECK(analysis.result.method == "closed form");
  CHECK(analysis.result.mttf.value().analytic.value() == near(1.0 / 14 + 1.0 / 12));
}

TEST_CASE("a network whose every figure was cut off can be reported") {
  const NetworkPoint point = study_of(
                                 "{network: {topology: drdt, kind: II, stages: 4}, components: "
                                 "{node: {mtbf: 9 h}}, times: 1 h, repair_rate: 1 /h}")
                                 .points.at(0);
  const Structure structure = structure_of(point.network.topology);
  const report::NetworkReport report{
      {Value::Map{}},
      {analyse(point, structure, solve(point, structure), limit_after(0)).result},
      {}};
  CHECK(contains(json_of(report), "\"mttf_h\": null"));
  CHECK(contains(text_of(report), "simulation"));
  CHECK(contains(csv_of(report), "drdt"));
}

TEST_CASE("fault injection past its cutoff claims nothing") {
  const NetworkPoint point = mesh_point(30);
  const Structure structure = structure_of(point.network.topology);
  const std::vector<Life> lives = point.network.lives();
  Workers workers(2);
  Effort effort{workers, StreamKey(1), 0.1, Probability(0.9), 1e15};
  effort.max_time = effort.cutoff = Seconds(-1);
  const Estimate share =
      simulate_unreliability(StructureFunction(structure), chances_at(lives, Hours(10)), effort)
          .estimate;
  CHECK(share.low == 0);
  CHECK(share.high == near(1.0));
  CHECK(!simulate_mttf(StructureFunction(structure), lives, effort));
  CHECK(!simulate_unavailability(StructureFunction(structure), lives, {{1000}}, effort));
}

TEST_CASE("a round of histories that is cut off leaves the estimate of the rounds before") {
  Workers workers(1);
  int calls = 0;
  const auto run = [&](Random& random, const TimeLimit& /*limit*/) {
    if (++calls == 7) {
      throw OutOfTime();
    }
    Histories histories{.trials = 1};
    histories.denominators.fill(1);
    std::ranges::generate(histories.numerators, [&] { return random.exponential(); });
    return histories;
  };
  const Effort effort{workers, StreamKey(1), 1e-6, Probability(0.9), 1e15};
  CHECK(Replications{run, 4}.estimate(effort).value().trials == 4);
}

// The exact engine would need days for this mesh.
TEST_CASE("max_time and an interrupt stop a study of a wide mesh, which says what held it up") {
  NetworkPoint point = mesh_point(22);
  point.precision = 1e-6;
  point.cross_check = false;
  Interrupt interrupt;
  std::string cause = "used up its share of estimator.max_time";
  point.max_time = Seconds(0.1);
  SUBCASE("by max_time") {}
  SUBCASE("by an interrupt") {
    point.max_time = Seconds(1e6);
    interrupt.raise();
    cause = "was interrupted";
  }
  Workers workers(thread_executor(2), interrupt);
  const NetworkResult result = run_network(point, 0, workers);
  CHECK(has_warning(result, cause + " before it had finished the exact engine's diagram"));
  CHECK(result.method == "simulation");
  CHECK(!result.moments.at(0).unreliability.analytic);
  CHECK(!result.converged);
}

}  // namespace
}  // namespace fddisim::test::networks
