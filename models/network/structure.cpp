#include <numeric>

#include "models/network/topology.hpp"

namespace fddisim::network {
namespace {

constexpr bool one_way = false;
constexpr bool two_way = true;

std::vector<Vertex> run_of(Vertex first, std::size_t count) {
  std::vector<Vertex> vertices(count);
  std::iota(vertices.begin(), vertices.end(), first);
  return vertices;
}

/// Makes the first vertices, and all of them terminals.
void add_terminals(Structure& graph, std::size_t count) {
  graph.vertices = count;
  graph.goals = {{run_of(0, count)}};
}

void wire(const DualRing& ring, Structure& graph) {
  add_terminals(graph, ring.stations);
  for (std::size_t station = 0; station < ring.stations; ++station) {
    const Span span = DualRing::span(station);
    graph.arcs.push_back({station, (station + 1) % ring.stations, two_way, {span[0], span[1]}});
  }
}

void wire(const DualHoming& homing, Structure& graph) {
  using Role = DualHoming::Role;
  const bool by_priority = homing.policy == DualHoming::Policy::priority;
  const std::size_t places = 2 * homing.pairs;
  // An only station gets a twin, so that it has someone to reach.
  const std::size_t terminals = std::max<std::size_t>(homing.stations(), 2);
  graph.vertices = places + terminals;
  graph.goals = {{run_of(places, terminals)}};
  for (std::size_t place = 0; place < places; ++place) {
    const Span span = homing.root_span(place);
    graph.arcs.push_back({place, (place + 1) % places, two_way, {span[0], span[1]}});
  }
  // A station never relays: by priority it has one open arc at most, and otherwise none outward.
  for (std::size_t terminal = 0; terminal < terminals; ++terminal) {
    const std::size_t station = terminal % homing.stations();
    const auto drop_arc = [&](Role role) -> Arc {
      const std::size_t place = DualHoming::place(station / homing.stations_per_pair, role);
      const Span span = DualHoming::drop(station, role);
      return {
          place, places + terminal, by_priority, {homing.concentrator(place), span[0], span[1]}};
    };
    graph.arcs.push_back(drop_arc(Role::primary));
    graph.arcs.push_back(drop_arc(Role::secondary));
    if (by_priority) {
      graph.arcs.back().unless = drop_arc(Role::primary).needs;
    }
  }
  if (!by_priority) {
    graph.sources = run_of(0, places);
  }
}

void wire(const Flbh& flbh, Structure& graph) {
  add_terminals(graph, flbh.nodes);
  for (std::size_t from = 0; from < flbh.nodes; ++from) {
    const auto add = [&](Component link, Vertex to) {
      graph.arcs.push_back({from, to, one_way, {link, flbh.node(from), flbh.node(to)}});
    };
    add(Flbh::forward(from), (from + 1) % flbh.nodes);
    add(Flbh::backward(from), flbh.behind(from));
  }
}

void wire(const SimpleRing& ring, Structure& graph) {
  add_terminals(graph, ring.nodes);
  for (std::size_t from = 0; from < ring.nodes; ++from) {
    const Vertex to = (from + 1) % ring.nodes;
    graph.arcs.push_back({from, to, one_way, {Loop::link(from), ring.node(from), ring.node(to)}});
  }
}

/// The vertices are the middles of the links, which stay in touch the other way round a dead node.
void wire(const WrappingRing& ring, Structure& graph) {
  add_terminals(graph, ring.nodes);
  for (std::size_t from = 0; from < ring.nodes; ++from) {
    const Vertex to = (from + 1) % ring.nodes;
    graph.arcs.push_back({from, to, two_way, {Loop::link(from), ring.node(to)}});
  }
  graph.quorum = {Loop::link(0), 2 * ring.nodes, 1};
}

/// The vertices are where the links start, and a link ends in a node or its bypass.
void wire(const BypassRing& ring, Structure& graph) {
  add_terminals(graph, ring.nodes);
  for (std::size_t from = 0; from < ring.nodes; ++from) {
    const Vertex to = (from + 1) % ring.nodes;
    graph.arcs.push_back({from, to, one_way, {Loop::link(from), ring.node(to)}});
    graph.arcs.push_back({from, to, one_way, {Loop::link(from), ring.bypass(to)}});
    graph.covers.push_back({ring.node(from), ring.bypass(from)});
  }
  graph.components += ring.nodes;
  graph.quorum = {ring.node(0), ring.nodes, ring.nodes - ring.min_alive};
}

/// Each stage has a vertex for its station after those of its nodes. The first station sends.
void wire(const Drdt& drdt, Structure& graph) {
  const auto vertex = [&](Drdt::Port port) { return (drdt.sides() + 1) * port.stage + port.side; };
  graph.vertices = vertex({drdt.stages(), 0});
  for (std::size_t stage = 0; stage < drdt.stages(); ++stage) {
    const Vertex station = vertex({stage, drdt.sides()});
    for (Drdt::Port port{stage, 0}; port.side < drdt.sides(); ++port.side) {
      graph.arcs.push_back(stage == 0 ? Arc{station, vertex(port), one_way, {drdt.node(port)}}
                                      : Arc{vertex(port), station, one_way, {}});
      for (const Drdt::Port receiver : drdt.receivers(port)) {
        if (receiver.stage < drdt.stages()) {
          graph.arcs.push_back({vertex(port), vertex(receiver), one_way, {drdt.node(receiver)}});
        }
      }
    }
    if (stage == 0) {
      graph.sources = {station};
    } else if (drdt.weights[stage] > 0) {
      graph.goals.push_back({{station}, drdt.weights[stage]});
    }
  }
}

/// The ring is cut open at the first module, whose nodes guard both ends.
void wire(const Drrn& drrn, Structure& graph) {
  const Vertex end = Drrn::node(drrn.modules(), 0);
  const Vertex start = end + 1;
  graph.vertices = start + 1;
  graph.sources = {start};
  graph.goals = {{{end}}};
  for (const Component node : {Drrn::node(0, 0), Drrn::node(0, 1)}) {
    graph.arcs.push_back({start, node, one_way, {node}});
  }
  for (std::size_t module = 0; module < drrn.modules(); ++module) {
    const std::array nodes = {Drrn::node(module, 0), Drrn::node(module, 1)};
    if (drrn.relays[module]) {
      graph.arcs.push_back({nodes[0], nodes[1], two_way, {nodes[0], nodes[1]}});
    }
    const std::size_t next = (module + 1) % drrn.modules();
    for (std::size_t link = 0; link < 4; ++link) {
      const Component receiver = Drrn::node(next, link % 2);
      graph.arcs.push_back({nodes.at(link / 2),
                            next == 0 ? end : receiver,
                            one_way,
                            {drrn.link(module, link / 2, link % 2), receiver}});
    }
  }
}

void wire(const Graph& own, Structure& graph) {
  graph.vertices = own.map->nodes.size();
  graph.goals = {{own.terminals}};
  if (own.source) {
    graph.sources = {*own.source};
  }
  for (Component link = 0; link < own.map->links.size(); ++link) {
    if (const auto [from, to, both_ways] = own.map->links[link]; from != to) {
      graph.arcs.push_back({from, to, both_ways, {own.node(from), own.node(to), link}});
    }
  }
}

}  // namespace

Structure structure_of(const Topology& topology) {
  Structure graph;
  for (const Kind& kind : kinds_of(topology)) {
    graph.components += kind.count;
  }
  std::visit([&](const auto& own) { wire(own, graph); }, topology);
  return graph;
}

}  // namespace fddisim::network
