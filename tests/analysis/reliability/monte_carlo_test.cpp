#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "analysis/reliability/formulas/drrn.hpp"
#include "analysis/reliability/monte_carlo/fault_group.hpp"
#include "analysis/reliability/monte_carlo/lifetimes.hpp"
#include "analysis/reliability/monte_carlo/proportion.hpp"
#include "analysis/reliability/monte_carlo/repairs.hpp"
#include "analysis/reliability/monte_carlo/snapshots.hpp"
#include "support/networks.hpp"

namespace fddisim::test::networks {
namespace {

/// A network with its exact figures, ready to be simulated over many seeds.
struct Bench {
  explicit Bench(const std::string& yaml)
      : point(study_of(yaml).points.at(0)),
        structure(structure_of(point.network.topology)),
        structure_function(structure),
        lives(point.network.lives()),
        exact(solve(point, structure).asked.value()) {}

  /// The share of 90 % intervals that cover must be within 3.5 standard errors of that.
  template <class Simulate>
  void check_coverage(double truth, int runs, double budget, const Simulate& simulate) {
    Workers workers(1);
    int covered = 0;
    double mean = 0;
    double variance = 0;
    for (int seed = 0; seed < runs; ++seed) {
      const Estimate found =
          simulate(Effort{workers, StreamKey(seed), 0.1, Probability(0.9), budget}).estimate;
      covered += found.low <= truth && truth <= found.high ? 1 : 0;
      mean += found.value / runs;
      variance += std::pow(found.standard_error / runs, 2);
    }
    INFO(covered, " of ", runs, " cover ", truth);
    CHECK(std::abs(covered - 0.9 * runs) <= 3.5 * std::sqrt(0.09 * runs));
    check_agrees(Estimate{mean, 0, 0, std::sqrt(variance)}, truth);
  }

  NetworkPoint point;
  Structure structure;
  StructureFunction structure_function;
  std::vector<Life> lives;
  AnalyticModel exact;
};

Graph complete_graph(std::size_t nodes) {
  Graph::Map map{std::vector<std::string>(nodes, "x"), {}};
  Graph graph;
  for (Vertex from = 0; from < nodes; ++from) {
    graph.terminals.push_back(from);
    for (Vertex to = 0; to < from; ++to) {
      map.links.push_back({from, to, true});
    }
  }
  graph.map = std::make_shared<const Graph::Map>(std::move(map));
  return graph;
}

const std::string homing_study = R"(
network: {topology: dual-homing, pairs: 2, stations_per_pair: 3}
components: {drop_fibre: {mtbf: 1000 h}, root_fibre: {mtbf: 3000 h}, concentrator: {mtbf: 500 h}}
)";

TEST_CASE("intervals of the unreliability cover at their nominal rate at 1e-2 and at 1e-9") {
  const std::string drrn =
      "{network: {topology: drrn, modules: 4}, components: {node: {mtbf: 300 h}, link: {mtbf: 100 "
      "h}}}";
  struct Case {
    std::string yaml;
    double hours;
    double about;
  };
  for (const Case& own : {Case{homing_study, 11.4, 1e-2}, Case{homing_study, 0.0035, 1e-9},
                          Case{drrn, 9.7, 1e-2}, Case{drrn, 0.0047, 1e-9}}) {
    Bench bench(own.yaml);
    const std::vector<Chance> chances = chances_at(bench.lives, Hours(own.hours));
    const double truth = bench.exact.reliability(chances).down;
    CHECK(truth == near(own.about, 0.05));
    bench.check_coverage(truth, sanitized ? 8 : 300, 8e6, [&](const Effort& effort) {
      return simulate_unreliability(bench.structure_function, chances, effort);
    });
  }
}

TEST_CASE("intervals of the MTTF cover at their nominal rate") {
  // A failure can reunite this network, so its time at work may come in several stretches.
  Bench bench(homing_study);
  bench.check_coverage(
      bench.exact.mttf(bench.lives).count(), sanitized ? 5 : 200, 2e6, [&](const Effort& effort) {
        return simulate_mttf(bench.structure_function, bench.lives, effort).value();
      });
}

TEST_CASE("intervals of the unavailability cover at their nominal rate") {
  Bench bench("{network: {topology: dual-ring, stations: 4}, components: {fibre: {mtbf: 1 h}}}");
  for (const Repair repair : {Repair{{2e5}}, Repair{{10}}, Repair{{10}, Repair::Repairers::each}}) {
    bench.check_coverage(*bench.exact.unavailability(bench.lives, repair), sanitized ? 2 : 100, 3e6,
                         [&](const Effort& effort) {
                           return simulate_unavailability(bench.structure_function, bench.lives,
                                                          repair, effort)
                               .value();
                         });
  }
}

TEST_CASE("failures drawn given their number have the right chances") {
  const std::vector<Chance> chances = {{0.9, 0.1}, {0.5, 0.5}, {0.7, 0.3}, {0.8, 0.2}};
  FaultGroup group({0, 1, 2, 3}, chances);
  Random random{StreamKey(1)};
  for (const FailureCount count : {FailureCount{2, false}, FailureCount{2, true},
                                   FailureCount{0, true}, FailureCount{4, false}}) {
    const double condition = group.chance_of(count);
    constexpr int draws = 20000;
    std::array<int, 16> seen{};
    for (int draw = 0; draw < draws; ++draw) {
      std::array<Copies, 4> down{};
      group.draw(count, random, 1, down);
      ++seen.at(down[0] + 2 * down[1] + 4 * down[2] + 8 * down[3]);
    }
    for (unsigned set = 0; set < seen.size(); ++set) {
      const std::size_t dead = std::popcount(set);
      double chance =
          dead == count.least || (dead > count.least && count.or_more) ? 1 / condition : 0;
      for (unsigned member = 0; member < 4; ++member) {
        chance *= (set >> member & 1U) != 0 ? chances[member].down : chances[member].up;
      }
      CHECK(std::abs(seen.at(set) - draws * chance) <= 4.5 * std::sqrt(draws * chance));
    }
  }
}

TEST_CASE("every figure of every topology agrees with its simulation") {
  const std::string rings = "components: {link: {mtbf: 9000 h}, node: {mtbf: 4000 h}}";
  const std::string homing = "components: {drop_fibre: {mtbf: 900 h}, root_fibre: {mtbf: 2000 h}}";
  const std::string stages = "components: {node: {mtbf: 500 h}}";
  for (const std::string& network : std::vector<std::string>{
           "{topology: dual-ring, stations: 5}, components: {fibre: {mtbf: 2000 h}}",
           "{topology: dual-homing, pairs: 3, stations_per_pair: 2, policy: free}, " + homing,
           "{topology: flbh, nodes: 7, hop: 2}, components: {link: {mtbf: 800 h}}",
           "{topology: simple-ring, nodes: 4}, " + rings,
           "{topology: wrapping-ring, nodes: 4}, " + rings,
           "{topology: bypass-ring, nodes: 40}, components: {node: {mtbf: 1 y}}",
           "{topology: drdt, kind: III, stages: 5, weights: [1, 0, 2, 5]}, " + stages,
           "{topology: drrn, modules: 3, live_modules: 2}, " + rings}) {
    for (const std::string repairers : {"one", "each"}) {
      INFO(network, " with ", repairers);
      const NetworkResult result =
          checked("{times: [0.01 h, 200 h], repair_rate: 1 /h, network: " + network + "}",
                  {"repairers=" + repairers});
      CHECK(result.satisfactory());
      CHECK(result.warnings.empty());
      for (const Figure& figure :
           {result.moments.at(0).unreliability, result.moments.at(1).unreliability, *result.mttf,
            *result.unavailability}) {
        CHECK(figure.verdict() == CheckVerdict::agrees);
        check_agrees(figure.simulated->estimate, *figure.exact);
      }
      if (sanitized) {
        break;
      }
    }
  }
}

TEST_CASE("the cross-check catches a wrong formula") {
  const auto run_with = [](const std::string& yaml, const Formula& wrong) {
    const NetworkPoint point = study_of(yaml).points.at(0);
    Workers workers(2);
    return run_network(point, structure_of(point.network.topology), {AnalyticModel{wrong}}, 0,
                       workers);
  };
  // Forgetting that the two fibres of one span may both fail: 91 pairs in place of 84.
  const NetworkResult ring = run_with(
      "{network: {topology: dual-ring, stations: 7}, components: {fibre: {mtbf: 1000 h}}, times: "
      "[0.0035 h, 12 h], repair_rate: 1 /h}",
      [](Chances chances) { return closed_form(WrappingRing{{7}}, chances); });
  CHECK(*ring.moments.at(0).unreliability.analytic == near(1e-9, 0.2));
  CHECK(ring.moments.at(0).unreliability.verdict() == CheckVerdict::disagrees);
  CHECK(ring.moments.at(1).unreliability.verdict() == CheckVerdict::disagrees);
  CHECK(ring.unavailability->verdict() == CheckVerdict::disagrees);
  CHECK(!ring.satisfactory());
  CHECK(contains(ring.warnings.at(0), "trust neither"));

  // Passing the published sum for DRRN off as exact.
  const Drrn drrn{{true, true}};
  const NetworkResult published = run_with(
      "{network: {topology: drrn, modules: 2}, components: {node: {mtbf: 1000 h}, link: {mtbf: 100 "
      "h}}, times: 20 h}",
      [&](Chances chances) { return published_form(drrn, chances); });
  CHECK(published.moments.at(0).unreliability.verdict() == CheckVerdict::disagrees);

  // In a dense graph, forgetting one of the nodes that may lose all their links.
  NetworkPoint dense;
  dense.network = {complete_graph(7), {{Life{Chance::of_failure(0.1)}}, {Life{}}}};
  Workers workers(1);
  const AnalyticModel six_of_seven{[](Chances /*all*/) { return Chance::of_failure(6e-6); }};
  CHECK(run_network(dense, structure_of(dense.network.topology), {six_of_seven}, 0, workers)
            .moments.at(0)
            .unreliability.verdict() == CheckVerdict::disagrees);

  const NetworkResult series = run_with(
      "{network: {topology: dual-ring, stations: 7}, components: {fibre: {mtbf: 1 h}}}", all_of);
  CHECK(series.mttf->verdict() == CheckVerdict::disagrees);
}

TEST_CASE("a formula that does not claim to be exact shows a gap and no disagreement") {
  const NetworkResult published = checked(
      "{network: {topology: drrn, modules: 2, criterion: published}, components: {node: "
      "{reliability: 0.9}, link: {reliability: 0.8}}}");
  const Figure& figure = published.moments.at(0).unreliability;
  CHECK(figure.standing == Standing::published);
  CHECK(*figure.analytic < figure.simulated->for_checks.low);
  CHECK(*figure.gap() == near(*figure.analytic / *figure.exact - 1));
  CHECK(figure.verdict() == CheckVerdict::agrees);
  CHECK(published.satisfactory());

  const NetworkResult bound = checked(
      "{network: {topology: flbh, nodes: 49, scheme: best}, components: {link: {mtbf: 1 h}}}");
  CHECK(bound.mttf->verdict() == CheckVerdict::gap);
  CHECK(*bound.mttf->gap() > 0.1);
  CHECK(bound.satisfactory());

  const NetworkResult homing = checked(homing_study, {"repair_rate=1 /h"});
  CHECK(homing.unavailability->standing == Standing::approximation);
  check_agrees(homing.unavailability->simulated->estimate, *homing.unavailability->analytic);
}

TEST_CASE("a simulation that cannot find the cuts says so and stays wide enough") {
  const NetworkResult result = checked(
      "{network: {topology: drrn, modules: 500}, components: {link: {reliability: 0.9999}}, "
      "estimator: {max_time: 1 s}}");
  const Figure& figure = result.moments.at(0).unreliability;
  CHECK(figure.simulated->estimate.high > *figure.exact);
  CHECK(figure.verdict() == CheckVerdict::inconclusive);
  CHECK(result.checks.empty());
  CHECK(contains(result.warnings.at(0), "did not reach"));
}

TEST_CASE("a simulation that stops before its time names its work limit") {
  const std::string study =
      "{network: {topology: drrn, modules: 500}, components: {link: {reliability: 0.9999}}}";
  NetworkPoint point = study_of(study).points.at(0);
  point.max_time = Seconds(10);
  Workers workers(1);
  const std::string check = run_network(point, 0, workers).warnings.at(0);
  CHECK_MESSAGE(contains(check, "stopped by the work limit of a cross-check"), check);

  point.max_time = Seconds(1e-9);
  Workers hurried(1);
  const std::string late = run_network(point, 0, hurried).warnings.back();
  CHECK_MESSAGE(contains(late, "its share of estimator.max_time"), late);
}

TEST_CASE("a few heavy hits raise no false alarm on a dense graph") {
  // Nearly all of the unreliability comes from nodes that lose all their links, in strata where
  // that happens about once in all of the trials.
  constexpr std::size_t nodes = 9;
  const Graph graph = complete_graph(nodes);
  const Structure structure = structure_of(graph);
  const StructureFunction phi(structure);
  const std::vector<Chance> chances = with_links(graph, Chance::of_failure(0.1));
  // A node is cut off by 8 links, and the next larger cuts take 14.
  const double truth = nodes * 1e-8;
  Workers workers(1);
  const int runs = sanitized ? 4 : 150;
  int alarms = 0;
  int too_high = 0;
  for (int seed = 0; seed < runs; ++seed) {
    const Simulated found = simulate_unreliability(
        phi, chances, {workers, StreamKey(seed), 0.1, Probability(0.9), 2e7});
    alarms += found.for_checks.low > truth || found.for_checks.high < truth ? 1 : 0;
    too_high += found.estimate.low > truth ? 1 : 0;
  }
  CHECK(alarms == 0);
  CHECK(too_high <= 0.05 * runs);
}

TEST_CASE("both intervals of a weighted proportion keep their confidence with few hits") {
  // Two hits in one of these strata are so rare that the number of hits is as good as binomial.
  // Summing its chances gives the rate of errors. Mirrored, the misses are what is rare.
  constexpr int strata = 40;
  constexpr double count = 1000;
  constexpr double chance_of_hit = 0.02;
  for (const bool mirrored : {false, true}) {
    const double rare = strata * 0.01 * chance_of_hit / count;
    const double truth = mirrored ? strata * 0.01 - rare : rare;
    const auto misses = [&](const Estimate& found) {
      return found.low > truth || found.high < truth ? 1 : 0;
    };
    double ordinary = 0;
    double checking = 0;
    double chance = std::pow(1 - chance_of_hit, strata);
    for (int hits = 0; hits <= strata; ++hits) {
      std::vector<WeightedHits> found;
      for (int index = 0; index < strata; ++index) {
        const double own = index < hits ? 1 : 0;
        found.push_back({0.01, {count, mirrored ? count - own : own}, mirrored ? 1.0 : 0.0});
      }
      ordinary += chance * misses(weighted_proportion(0, found, Probability(0.9)));
      checking += chance * misses(bounded_proportion(0, found, Probability(1 - 1e-6)));
      chance *= (strata - hits) / (hits + 1.0) * chance_of_hit / (1 - chance_of_hit);
    }
    CHECK(ordinary <= 0.05);
    CHECK(checking <= 0.5e-6);
  }
}

TEST_CASE("with many hits the bound on a weighted proportion is about six standard errors") {
  const std::vector<WeightedHits> strata = {
      {0.2, {1e5, 3e4}, 0.31}, {0.01, {1e4, 9e3}, 0.88}, {0.5, {1e5, 500}, 0.004}};
  const Estimate found = bounded_proportion(0.1, strata, Probability(1 - 1e-6));
  CHECK(found.value == near(0.1715));
  CHECK((found.value - found.low) / found.standard_error == near(6.2, 0.06));
  CHECK((found.high - found.value) / found.standard_error == near(6.2, 0.06));
  // A stratum without trials may have any share.
  const std::vector<WeightedHits> untried = {{0.25, {}}};
  CHECK(bounded_proportion(0.5, untried, Probability(0.9)).low == near(0.5));
  CHECK(bounded_proportion(0.5, untried, Probability(0.9)).high == near(0.75));
}

TEST_CASE("scarce cuts are found by trying every set") {
  // Four pairs of links among 6216 cut a corner off.
  const Graph grid = grid_of(8);
  const Structure structure = structure_of(grid);
  Workers workers(2);
  const Estimate found = simulate_unreliability(StructureFunction(structure),
                                                with_links(grid, Chance::of_failure(1e-8)),
                                                {workers, StreamKey(1), 0.1, Probability(0.9), 1e9})
                             .estimate;
  CHECK(found.value == near(4e-16, 1e-5));
  CHECK(found.relative_width() < 1e-4);
}

}  // namespace
}  // namespace fddisim::test::networks
