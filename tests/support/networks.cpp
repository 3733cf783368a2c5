#include "support/networks.hpp"

#include <algorithm>
#include <cmath>

#include "config/network/study_reader.hpp"

namespace fddisim::test::networks {
namespace {

std::size_t from_to(Random& random, int least, int most) {
  return least + random.below(most - least + 1);
}

/// For each vertex, the set of those that it reaches.
std::vector<std::uint64_t> closure_of(const Structure& structure, const std::vector<bool>& down) {
  REQUIRE(structure.vertices <= 64);
  std::vector<std::uint64_t> reach(structure.vertices);
  const auto all_work = [&](const std::vector<Component>& some) {
    return std::none_of(some.begin(), some.end(), [&](Component own) { return down[own]; });
  };
  for (const Arc& arc : structure.arcs) {
    if (all_work(arc.needs) && (arc.unless.empty() || !all_work(arc.unless))) {
      reach[arc.from] |= 1ULL << arc.to;
      reach[arc.to] |= arc.two_way ? 1ULL << arc.from : 0;
    }
  }
  for (std::size_t via = 0; via < reach.size(); ++via) {
    for (std::uint64_t& own : reach) {
      own |= (own >> via & 1U) != 0 ? reach[via] : 0;
    }
  }
  return reach;
}

}  // namespace

NetworkStudy study_of(const std::string& yaml, const Overrides& overrides) {
  return config::read_reliability_study(config::StudyFile(yaml, "net.yaml", overrides));
}

NetworkResult checked(const std::string& yaml, const Overrides& overrides) {
  Workers workers(2);
  return run_network(study_of(yaml, overrides).points.at(0), 0, workers);
}

NetworkResult solved(const std::string& yaml, const Overrides& overrides) {
  return checked(yaml, overrides + Overrides{"estimator.cross_check=false"});
}

std::vector<NetworkResult> solved_example(const std::string& name, const Overrides& overrides) {
  const NetworkStudy study = config::read_reliability_study(
      config::StudyFile::load(FDDISIM_SOURCE_DIR "/examples/reliability/" + name,
                              overrides + Overrides{"estimator.cross_check=false"}));
  Workers workers(1);
  std::vector<NetworkResult> results;
  results.reserve(study.points.size());
  for (const NetworkPoint& point : study.points) {
    results.push_back(run_network(point, results.size(), workers));
  }
  return results;
}

double reliability_of(const NetworkResult& result) {
  return result.moments.at(0).chance.value().up;
}

double fact_of(const NetworkResult& result, std::string_view key) {
  const auto fact = std::ranges::find(result.facts, key, &Fact::key);
  REQUIRE(fact != result.facts.end());
  return fact->value.value_or(std::nan(""));
}

Graph grid_of(std::size_t side) {
  Graph::Map map;
  Graph graph;
  for (Vertex vertex = 0; vertex < side * side; ++vertex) {
    map.nodes.push_back(std::to_string(vertex));
    graph.terminals.push_back(vertex);
    if (vertex % side > 0) {
      map.links.push_back({vertex - 1, vertex, true});
    }
    if (vertex >= side) {
      map.links.push_back({vertex - side, vertex, true});
    }
  }
  graph.map = std::make_shared<const Graph::Map>(std::move(map));
  return graph;
}

std::vector<Chance> with_links(const Graph& graph, Chance link) {
  std::vector<Chance> chances(graph.map->links.size(), link);
  chances.resize(chances.size() + graph.map->nodes.size(), certain);
  return chances;
}

Graph random_graph(Random& random) {
  const int nodes = 2 + random.below(5);
  const double two_way_share = random.below(3) / 2.0;
  Graph::Map map{std::vector<std::string>(nodes, "x"), {}};
  for (std::size_t link = 0, links = from_to(random, nodes - 1, 8); link < links; ++link) {
    // Mostly along a cycle at first, or few directed graphs would be connected.
    const bool along = link < map.nodes.size() && random.below(5) > 0;
    map.links.push_back({along ? link : from_to(random, 0, nodes - 1),
                         along ? (link + 1) % nodes : from_to(random, 0, nodes - 1),
                         random.uniform() < two_way_share});
  }
  Graph graph{std::make_shared<const Graph::Map>(std::move(map)), {}};
  for (int vertex = 0; vertex < nodes; ++vertex) {
    graph.terminals.insert(graph.terminals.begin() + random.below(vertex + 1), vertex);
  }
  graph.terminals.resize(from_to(random, 2, nodes));
  if (random.below(3) == 0) {
    graph.source = graph.terminals.back();
    graph.terminals.pop_back();
  }
  return graph;
}

Topology random_topology(Random& random, int size) {
  const std::size_t count = from_to(random, 2, size);
  switch (random.below(8)) {
    case 0:
      return DualRing{count};
    case 1:
      return SimpleRing{{count}};
    case 2:
      return WrappingRing{{count}};
    case 3:
      return BypassRing{
          {count}, Chance::of_failure(0.1), from_to(random, 1, static_cast<int>(count))};
    case 4: {
      Drdt drdt{static_cast<Drdt::Wiring>(random.below(5)), {0}};
      for (std::size_t stage = 1; stage <= count; ++stage) {
        drdt.weights.push_back(2.0 * static_cast<double>(stage) /
                               static_cast<double>(count * (count + 1)));
      }
      return drdt;
    }
    case 5: {
      Drrn drrn;
      std::generate_n(std::back_inserter(drrn.relays), count, [&] { return random.below(2) == 0; });
      return drrn;
    }
    default:
      return DualHoming{count - 1, from_to(random, 1, size - 1),
                        static_cast<DualHoming::Policy>(random.below(2))};
  }
}

std::vector<Chance> random_chances(Random& random, std::size_t count, bool rare) {
  std::vector<Chance> chances(count);
  for (Chance& chance : chances) {
    chance =
        Chance::of_failure(rare ? std::pow(10, -2 - 6 * random.uniform()) : 0.4 * random.uniform());
  }
  return chances;
}

double service_by_closure(const Structure& structure, const std::vector<bool>& down) {
  if (const auto& quorum = structure.quorum) {
    const auto first = down.begin() + static_cast<int>(quorum->first);
    if (std::cmp_greater(std::count(first, first + static_cast<int>(quorum->count), true),
                         quorum->spare)) {
      return 0;
    }
  }
  const std::vector<std::uint64_t> reach = closure_of(structure, down);
  double service = 0;
  bool all_met = true;
  for (const Structure::Goal& goal : structure.goals) {
    std::uint64_t wanted = 0;
    for (const Vertex terminal : goal.terminals) {
      wanted |= 1ULL << terminal;
    }
    const auto reaches_all = [&](Vertex from) { return (reach[from] & wanted) == wanted; };
    const bool met = structure.sources.empty()
                         ? std::ranges::all_of(goal.terminals, reaches_all)
                         : std::ranges::any_of(structure.sources, reaches_all);
    service += met ? goal.weight : 0;
    all_met = all_met && met;
  }
  return all_met ? 1 : service;
}

Chance by_enumeration(const Structure& structure, Chances chances) {
  std::vector<Component> uncertain;
  std::vector<bool> down;
  for (const Chance chance : chances) {
    if (chance.up > 0 && chance.down > 0) {
      uncertain.push_back(down.size());
    }
    down.push_back(chance.up == 0);
  }
  Chance total{0, 0};
  for (std::size_t state = 0; state < 1U << uncertain.size(); ++state) {
    double weight = 1;
    for (std::size_t index = 0; index < uncertain.size(); ++index) {
      const bool dead = (state >> index & 1U) != 0;
      down[uncertain[index]] = dead;
      weight *= dead ? chances[uncertain[index]].down : chances[uncertain[index]].up;
    }
    const double service = service_by_closure(structure, down);
    total = {total.up + weight * service, total.down + weight * (1 - service)};
  }
  return total;
}

void check_same(Chance found, Chance expected) {
  INFO(found.up, " and ", found.down, " against ", expected.up, " and ", expected.down);
  CHECK(std::abs(found.up - expected.up) <= 1e-10 * expected.up);
  CHECK(std::abs(found.down - expected.down) <= 1e-10 * expected.down);
}

}  // namespace fddisim::test::networks
