#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "support/network_tables.hpp"
#include "support/networks.hpp"

// The figures that are written out here have the same origin as those of network_tables.hpp.

namespace fddisim::test::networks {
namespace {

/// To the digits given: within half a unit of the last decimal.
doctest::Approx to_decimals(double expected, int decimals) {
  return near(expected, 0.5001 * std::pow(10, -decimals) / expected);
}

/// The networks of an example at one point of its sweep, whose keys end in these values.
std::vector<NetworkResult> rows_where(const std::vector<NetworkResult>& results,
                                      const std::vector<double>& values) {
  const auto number = [](const Value::Entry& entry) {
    const auto* whole = std::get_if<std::uint64_t>(&entry.value.content);
    return whole != nullptr ? static_cast<double>(*whole) : std::get<double>(entry.value.content);
  };
  std::vector<NetworkResult> found;
  std::ranges::copy_if(results, std::back_inserter(found), [&](const NetworkResult& result) {
    return std::ranges::equal(result.parameters, values, {}, number);
  });
  return found;
}

TEST_CASE("the dual-homing example gives both of Nguyen's tables") {
  const auto one_pair = solved_example("dual-homing.yaml");
  const auto three_pairs =
      solved_example("dual-homing.yaml", {"network.published.pairs=3", "network.priority.pairs=3",
                                          "network.free.pairs=3", "sweep.size=[21, 39, 48]"});
  for (const HomingRow& row : homing_table) {
    const auto found = rows_where(row.pairs == 1 ? one_pair : three_pairs,
                                  {1.0 * row.pairs * row.stations_per_pair});
    const auto moment = [&](std::size_t network) {
      return *std::ranges::find(found.at(network).moments, std::optional(Hours(row.hours)),
                                &Moment::time);
    };
    CHECK(moment(0).bounds.at(0).chance.up == near(row.bound, 1e-12));
    CHECK(moment(0).chance->up == near(row.published, 1e-12));
    CHECK(moment(1).chance->up == near(row.priority, 1e-12));
    CHECK(moment(2).chance->up == near(row.free, 1e-12));
    CHECK((row.dual_ring == 0 || moment(3).chance->up == near(row.dual_ring, 1e-12)));
  }
}

TEST_CASE("dual homing has its worked figures and bounds and crossovers") {
  const std::string yaml = R"(
network: {topology: dual-homing, stations_per_pair: 2}
components: {drop_fibre: {reliability: 0.9}, root_fibre: {reliability: 0.8}, concentrator: {reliability: 0.7}})";
  const std::array<std::array<double, 3>, 3> expected = {
      {{0.713485777052, 0.714989882628, 0.727814361748},
       {0.360590219287, 0.357796103227, 0.395122517451},
       {0.138153751552, 0.146052785518, 0.165065598048}}};
  for (std::size_t pairs = 1; pairs <= 3; ++pairs) {
    const std::array policies = {"published", "priority", "free"};
    for (std::size_t policy = 0; policy < 3; ++policy) {
      const NetworkResult result =
          solved(yaml, {fmt::format("network.pairs={}", pairs),
                        fmt::format("network.policy={}", policies.at(policy))});
      CHECK(reliability_of(result) == to_decimals(expected.at(pairs - 1).at(policy), 12));
    }
  }
  // With a perfect root ring, c^2 a + 2c(1 - c) b.
  CHECK(solved(yaml).moments.at(0).bounds.at(1).chance.up ==
        near(0.49 * 0.9639 * 0.9639 + 0.42 * 0.6561));

  const auto crossover = [&](int stations) {
    return fact_of(solved(yaml, {fmt::format("network.stations_per_pair={}", stations)}),
                   "crossover_fibre_reliability");
  };
  CHECK(std::isnan(crossover(3)));
  CHECK(crossover(4) == to_decimals(0.6918238889, 10));
  CHECK(crossover(5) == to_decimals(0.4884896841, 10));
  CHECK(crossover(6) == to_decimals(0.3509909343, 10));
}

TEST_CASE("at the times of Nguyen's tables one pair beats the dual ring from six stations on") {
  const auto results = solved_example("dual-homing.yaml", {"sweep.size=[5, 6]"});
  for (std::size_t time = 0; time < 3; ++time) {
    const auto up = [&](std::size_t point) {
      return results.at(point).moments.at(time).chance->up;
    };
    CHECK(up(0) < up(3));
    CHECK(up(4) > up(7));
  }
}

TEST_CASE("the FLBH example gives Smith and Trivedi's counts") {
  const auto results = solved_example("flbh-counts.yaml");
  for (const FlbhRow& row : flbh_table) {
    const LinkFailure found =
        rows_where(results, {1.0 * row.nodes}).at(0).link_failures.at(row.failure - 1);
    CHECK(found.tolerable_sets == row.tolerable_sets);
    CHECK(std::abs(found.fatal - row.fatal_ways / row.ways) < 1e-15);
  }
}

TEST_CASE("FLBH has the minimal cuts that were listed for it") {
  for (const auto& [hop, expected] : {std::pair{2U, 10}, {3U, 39}, {4U, 148}}) {
    const Structure structure = structure_of(Flbh{std::size_t{hop} * hop, hop});
    // Every minimal cut is the set of links out of some set of nodes.
    std::vector<std::uint32_t> cuts;
    for (std::uint32_t inside = 1; inside + 1 < 1U << structure.vertices; ++inside) {
      std::uint32_t& cut = cuts.emplace_back();
      for (const Arc& arc : structure.arcs) {
        cut |= (inside >> arc.from & ~inside >> arc.to & 1U) << arc.needs.front();
      }
    }
    std::sort(cuts.begin(), cuts.end());
    std::vector<std::uint32_t> minimal;
    for (const std::uint32_t cut : cuts) {
      if (std::none_of(minimal.begin(), minimal.end(),
                       [&](std::uint32_t other) { return (other & ~cut) == 0; })) {
        minimal.push_back(cut);
      }
    }
    CHECK(minimal.size() == expected);
  }
}

const std::string flbh_study = R"(
network: {topology: flbh, nodes: 9}
components: {link: {failure_rate: 1 /h}}
times: 0.35667494393873245 h  # when a link's reliability is 0.7
)";

TEST_CASE("the FLBH schemes have their worked figures") {
  struct Row {
    std::string scheme;
    double reliability;
    double mttf;
    double mttf_of_400;
  };
  for (const Row& row : {Row{"exact", 0.242646753521, 0.263200933054, 0},
                         Row{"approx", 0.246488301566, 0.264969237124, 0.0327612335949},
                         Row{"worst", 0.235012380822, 0.259606406665, 0.0323861814177},
                         Row{"best", 0.280768431752, 0.281755581020, 0.0442016843489}}) {
    const NetworkResult small = solved(flbh_study, {"network.scheme=" + row.scheme});
    CHECK(reliability_of(small) == to_decimals(row.reliability, 12));
    CHECK(*small.mttf->analytic == to_decimals(row.mttf, 12));
    CHECK(*small.mttf->exact == to_decimals(0.263200933054, 12));
    if (row.mttf_of_400 > 0) {
      const NetworkResult large =
          solved(flbh_study, {"network.scheme=" + row.scheme, "network.nodes=400"});
      CHECK(*large.mttf->analytic == to_decimals(row.mttf_of_400, 13));
    }
  }
  const auto approx = [](int nodes, double node_rate = 0) {
    return solved(flbh_study, {"network.scheme=approx", fmt::format("network.nodes={}", nodes),
                               fmt::format("components.node.failure_rate={} /h", node_rate)});
  };
  CHECK(*approx(9).mttf->gap() == to_decimals(0.007, 3));
  CHECK(*approx(16).mttf->gap() == to_decimals(0.009, 3));
  CHECK(fact_of(approx(16), "improvement_over_simple_ring") == to_decimals(3.05, 2));
  CHECK(fact_of(approx(400), "improvement_over_simple_ring") == to_decimals(13.10, 2));
  // The first size from which FLBH outlasts the bypass ring, and the one before.
  for (const auto& [node_rate, hop] : {std::pair{0.9, 4}, {1.0, 6}, {1.1, 20}}) {
    CHECK(fact_of(approx(hop * hop, node_rate), "improvement_over_bypass_ring") > 1);
    CHECK(fact_of(approx((hop - 1) * (hop - 1), node_rate), "improvement_over_bypass_ring") < 1);
  }
  const std::vector<LinkFailure> early = approx(25).link_failures;
  CHECK(early.at(1).fatal == near(2.0 / 49));
  CHECK(early.at(2).fatal == near((8.0 * 25 - 14) / (48 * 47)));
  CHECK(early.at(3).fatal == near((24.0 * 625 - 120 * 25 + 150) / (47 * (4 * 625 - 18 * 25 + 20))));
}

TEST_CASE("the FLBH bounds hold the counted chances between them") {
  const auto by = [](const std::string& scheme, const Overrides& more) {
    return solved(flbh_study, more + Overrides{"network.scheme=" + scheme});
  };
  for (const std::string size : {"network.nodes=4", "network.nodes=9", "network.nodes=16"}) {
    const std::vector<LinkFailure> exact = by("exact", {size}).link_failures;
    const std::vector<LinkFailure> worst = by("worst", {size}).link_failures;
    const std::vector<LinkFailure> best = by("best", {size}).link_failures;
    for (std::size_t failure = 0; failure < exact.size(); ++failure) {
      CHECK(best.at(failure).fatal <= exact[failure].fatal + 1e-15);
      CHECK(worst.at(failure).fatal >= exact[failure].fatal - 1e-15);
    }
  }
  const Overrides curve = {"times={from: 0.01 h, to: 1 h, step: 0.01 h}"};
  const std::vector<Moment> worst = by("worst", curve).moments;
  const std::vector<Moment> best = by("best", curve).moments;
  double widest = 0;
  double widest_share = 0;
  for (std::size_t time = 0; time < worst.size(); ++time) {
    const double gap = worst[time].chance->down - best.at(time).chance->down;
    widest = std::max(widest, gap);
    widest_share = std::max(widest_share, gap / (best[time].chance->down + gap / 2));
  }
  CHECK(widest == to_decimals(0.047, 3));
  CHECK(widest_share == to_decimals(0.062, 3));
}

TEST_CASE("FLBH and its rival rings have their worked availabilities") {
  const auto results = solved_example("flbh.yaml", {"size=9", "network.approx.scheme=exact"});
  CHECK(*results.at(0).mttf->analytic == to_decimals(51.4866557459, 10));
  CHECK(*results.at(3).mttf->analytic == to_decimals(37.0370370370, 10));
  CHECK(*results.at(4).mttf->analytic == to_decimals(90.2034626663, 10));
  CHECK(*results[0].unavailability->analytic == to_decimals(0.0177168670694, 13));
  CHECK(*results[3].unavailability->analytic == to_decimals(0.0262901655307, 13));
  CHECK(*results[4].unavailability->analytic == to_decimals(0.0106813950878, 13));
  CHECK(fact_of(results[0], "break_even_coverage") == to_decimals(0.497473412148, 12));
  const auto good_nodes =
      solved_example("flbh.yaml", {"size=9", "components.node.failure_rate=0.0005 /h"});
  CHECK(std::isnan(fact_of(good_nodes.at(0), "break_even_coverage")));
}

TEST_CASE("the DRDT example gives the tables of Lim and others") {
  const auto results = solved_example("drdt.yaml");
  const std::array mttfs = {1847.0 / 2520, 377.0 / 504, 32.0 / 45, 13.0 / 36, 13.0 / 24};
  const std::array at_ten_stages = {0.941797174903, 0.970496878488, 0.970778099778, 0.5513215599,
                                    0.776547850922};
  const auto fixed = solved_example("drdt.yaml", {"size=10", "components.node={reliability: 0.9}"});
  for (std::size_t kind = 0; kind < 5; ++kind) {
    CHECK(*results.at(kind).mttf->analytic == near(mttfs.at(kind), 1e-12));
    CHECK(reliability_of(fixed.at(kind)) == to_decimals(at_ten_stages.at(kind), 12));
    for (std::size_t stage = 1; kind < 3 && stage < 15; ++stage) {
      const StagePaths& paths = results.at(5 + kind).paths.at(stage);
      CHECK(paths.count == drdt_path_counts.at(kind).at(stage - 1));
      CHECK(paths.sets.size() == (paths.count <= 32 ? paths.count : 0));
    }
  }
  const std::vector<PathSet>& sets = results.at(2).paths.at(3).sets;
  CHECK(std::set(sets.begin(), sets.end()) ==
        std::set<PathSet>{{1, 3, 5, 7}, {1, 3, 8}, {1, 6, 8}, {2, 7}, {2, 4, 6, 8}});

  const auto three_beats_two = [](int stages, double node) {
    const auto own = solved_example(
        "drdt.yaml",
        {fmt::format("size={}", stages), fmt::format("components.node={{reliability: {}}}", node)});
    return reliability_of(own.at(2)) > reliability_of(own.at(1));
  };
  CHECK(three_beats_two(10, 0.908));
  CHECK(!three_beats_two(10, 0.909));
  CHECK(three_beats_two(15, 0.973));
  CHECK(!three_beats_two(15, 0.974));
}

TEST_CASE("the DRDT kinds have their polynomials at four stages") {
  // Of three times the reliability, from the coefficient of p^2 up.
  const std::array<std::vector<double>, 5> polynomials = {{{4, 4, 5, -26, 23, -8, 1},
                                                           {4, 6, -3, -10, 5, 2, -1},
                                                           {4, 4, -2, -6, 3},
                                                           {1, 1, 1},
                                                           {2, 2, 1, 0, -1, 0, -1}}};
  for (const double node : {0.1, 0.5, 0.9}) {
    const auto results = solved_example(
        "drdt.yaml", {"size=4", fmt::format("components.node={{reliability: {}}}", node)});
    for (std::size_t kind = 0; kind < polynomials.size(); ++kind) {
      double expected = 0;
      int power = 2;
      for (const double coefficient : polynomials.at(kind)) {
        expected += coefficient * std::pow(node, power++) / 3;
      }
      CHECK(reliability_of(results.at(kind)) == near(expected, 1e-12));
    }
  }
}

TEST_CASE("the DRRN example gives Malinowski's tables") {
  const auto results = solved_example("drrn.yaml");
  for (const ThreeRingsRow& row : three_rings_table) {
    const auto found = rows_where(results, {1.0 * row.nodes, row.node_reliability});
    for (std::size_t ring = 0; ring < 3; ++ring) {
      CHECK(reliability_of(found.at(ring)) == near(row.reliabilities.at(ring), 1e-12));
    }
  }
  for (const auto& [modules, crossover] :
       {std::pair{4.0, 0.478620}, {6.0, 0.123195}, {8.0, 0.034875}, {12.0, 0.002974}}) {
    CHECK(fact_of(rows_where(results, {modules, 0.9}).at(2), "crossover_node_reliability") ==
          to_decimals(crossover, 6));
  }
}

TEST_CASE("DRRN has its worked figure under each criterion") {
  const std::string yaml = R"(
network: {topology: drrn, modules: 4}
components: {node: {reliability: 0.9}, link: {reliability: 0.9}})";
  CHECK(reliability_of(solved(yaml)) == to_decimals(0.936769864850, 12));
  CHECK(reliability_of(solved(yaml, {"network.criterion=source"})) ==
        to_decimals(0.933777931848, 12));
  CHECK(reliability_of(solved(yaml, {"network.live_modules=1"})) ==
        to_decimals(0.933777931848, 12));
  CHECK(reliability_of(solved(yaml, {"network.criterion=published"})) ==
        to_decimals(0.938442573714, 12));
}

}  // namespace
}  // namespace fddisim::test::networks
