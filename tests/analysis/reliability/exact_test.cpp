#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/reliability/formulas/long_run.hpp"
#include "models/network/structure_function.hpp"
#include "support/networks.hpp"

namespace fddisim::test::networks {
namespace {

ExactEngine engine_for(const Topology& topology) {
  return ExactEngine::build(structure_of(topology), 100'000'000).value();
}

Chance by_closed_form(const Topology& topology, Chances chances) {
  NetworkPoint point;
  point.network = {topology, {{Life{}}, {Life{}}}};
  point.cross_check = false;
  return solve(point, {}).asked->reliability(chances);
}

/// Each copy with this chance.
Copies some_copies(Random& random, double chance) {
  Copies copies = 0;
  for (std::size_t copy = 0; copy < copy_count; ++copy) {
    copies |= random.uniform() < chance ? copy_bit(copy) : 0;
  }
  return copies;
}

/// Makes components certain to work, or now and then to fail, until so many are left in doubt.
void leave_in_doubt(std::size_t count, std::vector<Chance>& chances, Random& random) {
  for (std::size_t index = 0; index < chances.size(); ++index) {
    if (random.uniform() * static_cast<double>(chances.size() - index) <
        static_cast<double>(count)) {
      --count;
    } else {
      chances[index] = random.below(12) == 0 ? impossible : certain;
    }
  }
}

TEST_CASE("the exact engine matches enumeration on random graphs") {
  Random random{StreamKey(1)};
  int in_between = 0;
  const int trials = sanitized ? 60 : 600;
  for (int trial = 0; trial < trials; ++trial) {
    CAPTURE(trial);
    const Graph graph = random_graph(random);
    const Structure structure = structure_of(graph);
    std::vector<Chance> chances = random_chances(random, structure.components, trial % 2 == 0);
    leave_in_doubt(8, chances, random);
    const ExactEngine engine = engine_for(graph);
    const Chance expected = by_enumeration(structure, chances);
    check_same(engine.chance(chances), expected);
    in_between += expected.up > 0 && expected.down > 0 ? 1 : 0;

    const std::size_t component = random.below(static_cast<int>(chances.size()));
    const double importance = engine.importance(chances)[component];
    chances[component] = certain;
    const double with = by_enumeration(structure, chances).down;
    chances[component] = impossible;
    const double without = by_enumeration(structure, chances).down;
    CHECK(std::abs(importance - (without - with)) <= 1e-10 * without);
  }
  CHECK(in_between > trials / 2);
}

TEST_CASE("the exact engine matches the graph search on larger directed graphs") {
  // With components certain to work or to fail, it must give the search's answer.
  Random random{StreamKey(2)};
  int working = 0;
  const int trials = sanitized ? 5 : 60;
  for (int trial = 0; trial < trials; ++trial) {
    Graph graph = grid_of(3 + trial % 2);
    Graph::Map map = *graph.map;
    for (const Graph::Link link : graph.map->links) {
      map.links.push_back({link.to, link.from, false});
    }
    std::ranges::for_each(map.links, [](Graph::Link& link) { link.two_way = false; });
    graph.map = std::make_shared<const Graph::Map>(std::move(map));
    std::shuffle(graph.terminals.begin(), graph.terminals.end(), random);
    graph.source = trial % 3 == 0 ? std::optional(graph.terminals.back()) : std::nullopt;
    graph.terminals.resize(2 + random.below(5));
    const Structure structure = structure_of(graph);
    const ExactEngine engine = engine_for(graph);
    std::vector<Copies> down(structure.components);
    std::ranges::generate(down, [&] { return some_copies(random, 0.19); });
    std::fill(down.begin() + static_cast<int>(graph.node(1)), down.end(), 0);
    const Copies broken = StructureFunction(structure).broken(down);
    for (std::size_t copy = 0; copy < 16; ++copy) {
      std::vector<Chance> chances(down.size());
      std::ranges::transform(down, chances.begin(), [&](Copies own) {
        return (own & copy_bit(copy)) != 0 ? impossible : certain;
      });
      CHECK(engine.chance(chances).down == (broken >> copy & 1U));
      working += (broken >> copy & 1U) == 0 ? 1 : 0;
    }
  }
  CHECK(working > 4 * trials);
  CHECK(working < 15 * trials);
}

TEST_CASE("the closed forms match the exact engine with a chance for each component") {
  Random random{StreamKey(3)};
  for (int trial = 0; trial < (sanitized ? 40 : 400); ++trial) {
    const Topology topology = random_topology(random, 7);
    const Structure structure = structure_of(topology);
    INFO(name_of(topology), " in trial ", trial);
    if (ExactEngine::handles(structure)) {
      const std::vector<Chance> chances =
          random_chances(random, structure.components, trial % 2 == 0);
      check_same(by_closed_form(topology, chances), engine_for(topology).chance(chances));
    }
  }
}

TEST_CASE("the closed forms and the graph search match enumeration") {
  Random random{StreamKey(4)};
  for (int trial = 0; trial < (sanitized ? 30 : 300); ++trial) {
    const Topology topology = trial % 4 == 0 ? random_graph(random) : random_topology(random, 4);
    const Structure structure = structure_of(topology);
    INFO(name_of(topology), " in trial ", trial);
    std::vector<Copies> down(structure.components);
    std::ranges::generate(down, [&] { return some_copies(random, 0.125); });
    StructureFunction structure_function(structure);
    const Copies broken = structure_function.broken(down);
    for (std::size_t copy = 0; copy < copy_count; ++copy) {
      std::vector<bool> own(down.size());
      std::transform(down.begin(), down.end(), own.begin(),
                     [&](Copies all) { return (all & copy_bit(copy)) != 0; });
      const double service = service_by_closure(structure, own);
      CHECK(std::abs(structure_function.loss(copy) - (1 - service)) < 1e-12);
      CHECK(((broken & copy_bit(copy)) != 0) == (service < 1));
    }
    if (trial % 4 != 0) {
      std::vector<Chance> chances = random_chances(random, structure.components, false);
      leave_in_doubt(9, chances, random);
      check_same(by_closed_form(topology, chances), by_enumeration(structure, chances));
    }
  }
}

TEST_CASE("grids have their known reliabilities in whatever order the nodes come") {
  // From a separate frontier algorithm in Python.
  const std::map<std::size_t, double> known = {{3, 0.946984815279},
                                               {4, 0.944085044436},
                                               {6, 0.935087698651},
                                               {8, 0.925028216530},
                                               {10, 0.914321046795}};
  Random random{StreamKey(5)};
  for (const auto& [side, expected] : known) {
    if (sanitized && side > 8) {
      continue;
    }
    Graph graph = grid_of(side);
    Graph::Map map = *graph.map;
    std::shuffle(graph.terminals.begin(), graph.terminals.end(), random);
    for (Graph::Link& link : map.links) {
      link = {graph.terminals[link.from], graph.terminals[link.to], true};
    }
    graph.map = std::make_shared<const Graph::Map>(std::move(map));
    const ExactEngine engine = engine_for(graph);
    CHECK(engine.chance(with_links(graph, Chance::of_failure(0.1))).up == near(expected, 1e-12));
    CHECK(engine.width() <= side + 1);
  }
}

TEST_CASE("nine digits of the unreliability survive at 1e-15") {
  // Each is the leading term, which the next changes by less than 1e-9 of it.
  const auto unreliability = [](const std::string& network, const std::string& components) {
    return *solved(fmt::format("{{network: {{topology: {}}}, components: {{{}}}, times: 1 h}}",
                               network, components))
                .moments.at(0)
                .unreliability.analytic;
  };
  const std::string q = "{failure_rate: 1.0e-11 /h}";
  CHECK(unreliability("dual-ring, stations: 2000", "fibre: " + q) ==
        near(1999000 * 4e-22 * (1 - 2e-11 * (1 + 2 * 1998.0 / 3))));
  CHECK(unreliability("simple-ring, nodes: 2", "node: {reliability: 0.9999999999999995}") ==
        near(1e-15));
  CHECK(unreliability("simple-ring, nodes: 2", "link: {reliability: 99.99999999999995 %}") ==
        near(1e-15));
  CHECK(unreliability("wrapping-ring, nodes: 5", "node: " + q) == near(10e-22));
  CHECK(unreliability("bypass-ring, nodes: 10, coverage: 0.99999",
                      "node: {unreliability: 1.0e-11}") == near(1e-15));
  CHECK(unreliability("drrn, modules: 1000", "node: " + q) == near(1000e-22));
  CHECK(unreliability("drdt, kind: I, stages: 3", "node: " + q) == near(2.5e-22));
  for (const std::string scheme : {"exact", "approx"}) {
    CHECK(unreliability("flbh, nodes: 9, scheme: " + scheme, "link: " + q) == near(18e-22));
  }
  CHECK(unreliability("flbh, nodes: 400, scheme: worst", "link: " + q) == near(800e-22));
  for (const std::string policy : {"priority", "free", "published"}) {
    // A split root ring alone does no harm to one pair, which a subtraction would hide.
    CHECK(unreliability("dual-homing, stations_per_pair: 1, policy: " + policy,
                        "root_fibre: {reliability: 0}, drop_fibre: " + q) ==
          near(policy == "published" ? 2e-11 : 4e-22));
  }
}

/// The balance equations' solution for one repairer, by walking every list of dead components.
void weigh_lists(const Structure& structure, const std::vector<double>& loads,
                 std::vector<bool>& down, double weight, Chance& total) {
  if (service_by_closure(structure, down) == 0) {
    total.down += weight;
    return;
  }
  total.up += weight;
  for (Component next = 0; next < loads.size(); ++next) {
    if (!down[next] && loads[next] > 0) {
      down[next] = true;
      weigh_lists(structure, loads, down, weight * loads[next], total);
      down[next] = false;
    }
  }
}

/// The mean time to failure from a set of dead components, by its first step.
double mean_life_from(const Structure& structure, const std::vector<double>& rates,
                      std::vector<bool>& down) {
  if (service_by_closure(structure, down) == 0) {
    return 0;
  }
  double total_rate = 0;
  double sum = 1;
  for (Component next = 0; next < rates.size(); ++next) {
    if (!down[next] && rates[next] > 0) {
      down[next] = true;
      sum += rates[next] * mean_life_from(structure, rates, down);
      total_rate += rates[next];
      down[next] = false;
    }
  }
  return sum / total_rate;
}

TEST_CASE("MTTF and availability from a formula match the Markov chain on random graphs") {
  Random random{StreamKey(6)};
  int finite = 0;
  for (int trial = 0; trial < (sanitized ? 30 : 200); ++trial) {
    CAPTURE(trial);
    const Graph graph = random_graph(random);
    const Structure structure = structure_of(graph);
    const ExactEngine engine = engine_for(graph);
    const Formula formula = [&](Chances chances) { return engine.chance(chances); };
    std::vector<double> rates(structure.components);
    std::vector<Life> lives(rates.size());
    const double scale = std::pow(10, 2 - 8 * random.uniform());
    for (int wearing = 0; wearing < 6; ++wearing) {
      const Component component = random.below(static_cast<int>(rates.size()));
      lives[component].failure.per_hour = rates[component] =
          scale * std::pow(10, -4 * random.uniform());
    }
    std::vector<bool> down(rates.size());
    Chance total{0, 0};
    weigh_lists(structure, rates, down, 1, total);
    const double unavailability = total.down / (total.up + total.down);
    CHECK(std::abs(*unavailability_of(formula, lives, {{1}}) - unavailability) <=
          1e-9 * unavailability);
    const double mttf = mean_life_from(structure, rates, down);
    const double found = mttf_of(formula, lives).count();
    CHECK((found == mttf || found == near(mttf, 1e-10)));
    finite += mttf > 0 && std::isfinite(mttf) ? 1 : 0;
  }
  CHECK(finite > 10);
}

TEST_CASE("the chains of FLBH and the bypass ring agree with their formulas") {
  for (const std::string network :
       {"flbh, nodes: 9", "flbh, nodes: 100, scheme: best", "bypass-ring, nodes: 60, coverage: 1",
        "bypass-ring, nodes: 7"}) {
    const NetworkStudy study =
        study_of("{network: {topology: " + network +
                 "}, components: {link: {mtbf: 5000 h}, node: {mtbf: 700 h}}}");
    const NetworkPoint& point = study.points.at(0);
    const AnalyticModel model = solve(point, structure_of(point.network.topology)).asked.value();
    const std::vector<Life> lives = point.network.lives();
    CHECK(mttf_of(model.reliability, lives).count() ==
          near(model.chain.value().mttf().count(), 1e-10));
    for (const Rate repair : {Rate{0.02}, Rate{1}, Rate{1e6}}) {
      CHECK(*unavailability_of(model.reliability, lives, {repair}) ==
            near(model.chain->unavailability(repair)));
    }
  }
}

TEST_CASE("the dual ring has its textbook MTTF and availabilities") {
  const std::string yaml =
      "{network: {topology: dual-ring, stations: 7}, components: {fibre: {mtbf: 1000 h}}, "
      "repair_rate: 1 /h}";
  CHECK(*solved(yaml).mttf->analytic == near(1000.0 / 14 + 1000.0 / 12));
  const double f = 1 / 1.001;
  CHECK(*solved(yaml, {"repairers=each"}).unavailability->analytic ==
        near(1 - 7 * std::pow(f, 12) + 6 * std::pow(f, 14)));
  // One fibre is down, or both of its span, and then one of the twelve others.
  const double wrapped = 14e-3 + 14e-6;
  CHECK(*solved(yaml).unavailability->analytic ==
        near(wrapped * 12e-3 / (1 + wrapped + wrapped * 12e-3)));
}

}  // namespace
}  // namespace fddisim::test::networks
