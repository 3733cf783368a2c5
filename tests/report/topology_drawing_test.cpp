#include "report/plot/topology_drawing.hpp"

#include <cmath>
#include <pugixml.hpp>

#include "report/plot/graph_layout.hpp"
#include "report/spares_text.hpp"
#include "support/networks.hpp"

namespace fddisim::test::networks {
namespace {

using report::plot::layout_of;

double distance_between(Graph::Position one, Graph::Position other) {
  return std::hypot(one.x - other.x, one.y - other.y);
}

TEST_CASE("a sketch shows every component of its topology once") {
  Random random{StreamKey(7)};
  for (int round = 0; round < 60; ++round) {
    const Topology topology = round == 0       ? Topology(Flbh{9, 3})
                              : round % 4 == 0 ? Topology(random_graph(random))
                                               : random_topology(random, 6);
    const Sketch sketch = sketch_of(topology);
    std::vector<Component> shown;
    const auto add = [&](const auto& own) {
      shown.insert(shown.end(), own.parts.begin(), own.parts.end());
    };
    std::ranges::for_each(sketch.nodes, add);
    std::ranges::for_each(sketch.links, add);
    for (Component component = 0; component < structure_of(topology).components; ++component) {
      CHECK(std::ranges::count(shown, component) == 1);
    }
    CHECK(!contains(report::plot::svg_of(topology, {}, "any"), "nan"));
  }
}

TEST_CASE("the spring layout unfolds a grid") {
  const Sketch grid = sketch_of(grid_of(6));
  const auto positions = layout_of(grid).positions;
  const double first = distance_between(positions[0], positions[1]);
  for (const Sketch::Link& link : grid.links) {
    CHECK(distance_between(positions[link.from], positions[link.to]) == near(first, 0.2));
  }
  CHECK(distance_between(positions[0], positions[35]) == near(5 * std::sqrt(2) * first, 0.15));
  CHECK(distance_between(positions[5], positions[30]) == near(5 * std::sqrt(2) * first, 0.15));
}

TEST_CASE("a graph keeps its own coordinates, and a node without any goes between its neighbours") {
  Graph::Map map{{"a", "b", "c", "d"}, {{0, 3, true}, {3, 1, true}, {1, 2, true}}};
  // At 60 degrees north, a degree of longitude is half as long as one of latitude.
  map.positions = {{{10, 59}}, {{18, 60}}, {{10, 61}}, std::nullopt};
  map.geographic = true;
  const auto layout = layout_of(sketch_of(Graph{std::make_shared<const Graph::Map>(map), {0, 1}}));
  CHECK(layout.guessed == 1);
  CHECK(distance_between(layout.positions[1], {1, 0.25}) < 1e-9);
  CHECK(distance_between(layout.positions[2], {0, 0.5}) < 1e-9);
  CHECK(distance_between(layout.positions[3], {0.5, 0.125}) < 1e-9);
}

TEST_CASE("a drawing marks the weak part, and names stay text") {
  const std::string name = "<script>&";
  const Graph::Map map{{name, "b", "c"}, {{0, 1, true}, {1, 2, true}}};
  const Graph graph{std::make_shared<const Graph::Map>(map), {0, 1, 2}};
  const SpareRanking spares{
      .parts = {{"link 2", 1, {0.96, 0.96, 0.96}}, {name, 0, {0.04, 0.04, 0.04}}}};
  pugi::xml_document svg;
  REQUIRE(svg.load_string(report::plot::svg_of(graph, spares, name).c_str()));
  CHECK(svg.select_nodes("//script").empty());
  CHECK(svg.select_nodes(("//text[.='" + name + "']").c_str()).size() == 2);
  CHECK(svg.select_nodes("//text[.='96 %']").size() == 1);
  const pugi::xpath_node_set marked = svg.select_nodes("//path[@stroke='#b2182b']/title");
  REQUIRE(marked.size() == 1);
  CHECK(contains(marked.first().node().child_value(), "link 2: doubling it saves 96 %"));
  CHECK(contains(report::plot::svg_of(DualRing{1001}, {}, ""), "Not drawn"));
}

TEST_CASE("a few lucky hits name no weakest part") {
  const SpareRanking lucky{.simulated = true, .parts = {{"link 7", 6, {0.9, 5e-5, 0.9}}}};
  CHECK(contains(report::spares_sentence(lucky), "could not single out"));
}

TEST_CASE("a share that is saved is never rounded to all or nothing") {
  CHECK(report::share_saved_text(0.99974) == "99.97 %");
  CHECK(report::share_saved_text(1 - 1e-12) == "over 99.9999 %");
  CHECK(report::share_saved_text(0.00123) == "0.12 %");
  CHECK(report::saves_text({0.5, 0.42, 0.61}) == "50 % (42 % .. 61 %)");
}

}  // namespace
}  // namespace fddisim::test::networks
