#include "analysis/reliability/study/spares.hpp"

#include <cmath>

#include "analysis/reliability/formulas/long_run.hpp"
#include "support/networks.hpp"

namespace fddisim::test::networks {
namespace {

const std::vector<std::optional<Repair>> ways_of_repair = {
    std::nullopt, Repair{{1}, Repair::Repairers::each}, Repair{{1}, Repair::Repairers::one}};

/// Its components fail at up to `rate`, each at its own unless they are `alike`.
NetworkPoint spare_point(const Topology& topology, double rate, bool alike, Random& random) {
  NetworkPoint point;
  point.network.topology = topology;
  for (const Kind& kind : kinds_of(topology)) {
    std::vector<Life>& lives = point.network.figures.emplace_back(alike ? 1 : kind.count);
    std::ranges::generate(lives, [&] { return Life{certain, {rate * (0.05 + random.uniform())}}; });
  }
  point.options.rival = BypassRing{{5}, certain, 2};
  point.times = {Hours(1)};
  point.cross_check = false;
  point.most_bytes = 100'000'000;
  return point;
}

NetworkResult spare_result(const NetworkPoint& point) {
  Workers workers(1);
  return run_network(point, 0, workers);
}

double down_of(const NetworkResult& result) {
  return result.unavailability.value_or(result.moments.back().unreliability).analytic.value();
}

/// The same study, with a second cable beside one of the graph's links.
NetworkPoint with_parallel_link(NetworkPoint point, Component link) {
  auto& graph = std::get<Graph>(point.network.topology);
  Graph::Map map = *graph.map;
  map.links.push_back(map.links[link]);
  graph.map = std::make_shared<const Graph::Map>(std::move(map));
  point.network.figures[0].push_back(point.network.figures[0][link]);
  return point;
}

/// The figure of a network in which a component has a twin, which comes after all others.
double down_with_twin(const NetworkPoint& point, std::optional<Component> doubled) {
  const Structure structure = structure_of(point.network.topology);
  const AnalyticModel plain = solve(point, structure).asked.value();
  const auto with_twin = [&](const Formula& formula) -> Formula {
    return [&formula, doubled](Chances all) {
      std::vector<Chance> chances(all.begin(), all.end() - 1);
      Chance& own = chances[doubled.value_or(0)];
      own = doubled ? either(own, all.back()) : own;
      return formula(chances);
    };
  };
  AnalyticModel model{with_twin(plain.reliability)};
  for (const auto& [weight, formula] : plain.goals) {
    model.goals.emplace_back(weight, with_twin(formula));
  }
  std::vector<Life> lives = point.network.lives();
  lives.push_back(doubled ? lives[*doubled] : Life{});
  return point.repair ? model.unavailability(lives, *point.repair).value()
                      : model.reliability(chances_at(lives, Hours(1))).down;
}

/// Returns the number of components that it has compared.
std::size_t compare_with_doubling(const NetworkPoint& point) {
  const NetworkResult result = spare_result(point);
  const auto* graph = std::get_if<Graph>(&point.network.topology);
  const double down = down_with_twin(point, {});
  double before = 1;
  for (const Spare& spare : result.spares.parts) {
    INFO(result.topology, ", ", spare.component, " at ", down);
    const double doubled = graph != nullptr && spare.index < graph->map->links.size()
                               ? down_of(spare_result(with_parallel_link(point, spare.index)))
                               : down_with_twin(point, spare.index);
    CHECK(std::abs(spare.saves.value - (1 - doubled / down)) < 1e-8);
    CHECK(spare.saves.value <= std::exchange(before, spare.saves.value) + 1e-9);
  }
  CHECK(result.spares.parts.size() == (result.connected ? point.network.lives().size() : 0));
  return result.spares.parts.size();
}

TEST_CASE("spares match doubling each part of a random graph by hand") {
  Random random{StreamKey(15)};
  std::size_t compared = 0;
  for (int round = 0; round < (sanitized ? 6 : 60); ++round) {
    const double rate = std::array{3.0, 0.02, 1e-15}.at(round % 3);
    NetworkPoint point = spare_point(random_graph(random), rate, false, random);
    if (round % 2 == 0) {
      // Nodes this good let the cuts of several links show.
      std::ranges::fill(point.network.figures[1], Life{certain, {rate * std::min(rate, 0.1)}});
    }
    for (const std::optional<Repair>& repair : ways_of_repair) {
      point.repair = repair;
      compared += compare_with_doubling(point);
    }
  }
  CHECK(compared > (sanitized ? 20 : 600));
}

TEST_CASE("spares match doubling each part of the built-in topologies by hand") {
  Random random{StreamKey(16)};
  using Policy = DualHoming::Policy;
  const std::vector<Topology> topologies = {DualRing{4},
                                            DualHoming{1, 2, Policy::priority},
                                            DualHoming{2, 2, Policy::free},
                                            Flbh{5, 2},
                                            SimpleRing{{3}},
                                            WrappingRing{{3}},
                                            BypassRing{{4}, Chance::of_failure(0.1), 2},
                                            Drdt{Drdt::Wiring::three, {0, 0.2, 0, 0.8}},
                                            Drrn{{true, true, true}},
                                            Drrn{{true, false, false}}};
  for (const Topology& topology : topologies) {
    for (const bool alike : {true, false}) {
      NetworkPoint point = spare_point(topology, alike ? 0.1 : 1e-8, alike, random);
      for (const auto& repair : std::span(ways_of_repair).first(sanitized ? 2 : 3)) {
        point.repair = repair;
        CHECK(compare_with_doubling(point) > 0);
      }
    }
  }
}

TEST_CASE("a spare that saves next to nothing keeps its digits") {
  // In series, each link has its share of the sum of the chances, here 1e-15.
  const NetworkResult result = solved(
      "{network: {topology: simple-ring, nodes: 2}, components: {link: {unreliability: [1.0e-30, "
      "1.0e-15]}}}");
  CHECK(result.spares.parts.at(0).saves.value == near(1.0));
  CHECK(result.spares.parts.at(1).saves.value == near(1e-15));
}

TEST_CASE("a long ring has its spares by symmetry, and without a time they are for the MTTF") {
  const NetworkResult result = solved(
      "{network: {topology: simple-ring, nodes: 12000}, components: {link: {mtbf: 12000 h}}}");
  CHECK(result.spares.hours.value() == near(1.0));
  CHECK(result.spares.parts.size() + result.spares.omitted == 12000);
  // A twin multiplies R = 1 / e by 1 + q.
  CHECK(result.spares.parts.back().saves.value == near(-std::expm1(-1 / 12e3) / std::expm1(1)));
}

/// The share of the simulated intervals that hold the exact share, and the mean width of the
/// best's.
std::pair<double, double> coverage_of_spares(const NetworkPoint& point, int runs) {
  const Structure structure = structure_of(point.network.topology);
  const NetworkResult exact = spare_result(point);
  Workers workers(1);
  double covered = 0;
  double width = 0;
  for (int seed = 0; seed < runs; ++seed) {
    SpareRanking found = spare_question(point, exact);
    simulate_spares(point, StructureFunction(structure),
                    {workers, StreamKey(seed), 0.1, Probability(0.9), 3e7}, found);
    REQUIRE(found.parts.size() == exact.spares.parts.size());
    for (const Spare& own : found.parts) {
      const double truth =
          std::ranges::find(exact.spares.parts, own.index, &Spare::index)->saves.value;
      covered += own.saves.low <= truth && truth <= own.saves.high ? 1 : 0;
    }
    width += found.parts.front().saves.relative_width() / runs;
  }
  return {covered / runs / static_cast<double>(exact.spares.parts.size()), width};
}

TEST_CASE("the intervals of simulated spares hold the exact shares") {
  Random random{StreamKey(17)};
  for (const double rate : {0.05, 1e-8}) {
    NetworkPoint point = spare_point(grid_of(3), rate, false, random);
    point.network.figures[1] = {Life{}};
    for (const std::optional<Repair>& repair : ways_of_repair) {
      point.repair = repair;
      const auto [covered, width] = coverage_of_spares(point, sanitized ? 1 : 8);
      CAPTURE(rate);
      CHECK(covered >= (sanitized ? 0.6 : 0.85));
      CHECK(width < 0.15);
    }
  }
}

TEST_CASE("spares that only a simulation can give are simulated, or said to be missing") {
  const std::string study =
      "{network: {topology: flbh, nodes: 25, scheme: approx}, components: {link: {unreliability: "
      "1.0e-6}}}";
  // Of the 2 N pairs of links that cut a node off, each link is in two.
  const SpareRanking simulated = checked(study).spares;
  CHECK(simulated.simulated);
  CHECK(simulated.parts.at(25).saves.value == near(1.0 / 25, 0.02));
  CHECK(contains(solved(study).spares.remark, "cross_check: true"));
}

}  // namespace
}  // namespace fddisim::test::networks
