#include "models/network/sketch.hpp"

#include <cmath>
#include <numbers>

namespace fddisim::network {
namespace {

/// Place `step` of `steps`, clockwise from the top.
Graph::Position on_circle(double step, std::size_t steps, double radius = 1) {
  const double angle = 2 * std::numbers::pi * step / static_cast<double>(steps);
  return {radius * std::sin(angle), radius * std::cos(angle)};
}

/// Adds numbered nodes on the unit circle, which are the components from `first` on.
void add_circle(Sketch& sketch, std::size_t count, Component first) {
  for (std::size_t index = 0; index < count; ++index) {
    sketch.nodes.push_back(
        {std::to_string(index + 1), on_circle(static_cast<double>(index), count), {first + index}});
  }
}

void add_span(Sketch& sketch, Vertex from, Vertex to, Span span) {
  sketch.links.push_back({from, to, true, {span[0], span[1]}});
}

void draw(const DualRing& ring, Sketch& sketch) {
  add_circle(sketch, ring.stations, 2 * ring.stations);
  for (std::size_t station = 0; station < ring.stations; ++station) {
    add_span(sketch, station, (station + 1) % ring.stations, DualRing::span(station));
  }
}

/// The root ring lies within the circle of the stations, each pair near its own.
void draw(const DualHoming& homing, Sketch& sketch) {
  using Role = DualHoming::Role;
  const std::size_t places = 2 * homing.pairs;
  const std::size_t stations = homing.stations();
  const double radius = homing.pairs > 4 ? 0.7 : 0.45;
  add_circle(sketch, stations, homing.concentrator(places));
  // Each pair faces the middle of its stations, but an only pair lies side by side.
  const double turn =
      homing.pairs == 1 ? -0.5 : 0.5 - 1 / static_cast<double>(homing.stations_per_pair);
  for (std::size_t place = 0; place < places; ++place) {
    const bool primary = DualHoming::place(place / 2, Role::primary) == place;
    sketch.nodes.push_back({(primary ? "P" : "S") + std::to_string(place / 2 + 1),
                            on_circle(static_cast<double>(place) + turn, places, radius),
                            {homing.concentrator(place)},
                            true});
    add_span(sketch, stations + place, stations + (place + 1) % places, homing.root_span(place));
  }
  for (std::size_t station = 0; station < stations; ++station) {
    for (const Role role : {Role::primary, Role::secondary}) {
      add_span(sketch, station,
               stations + DualHoming::place(station / homing.stations_per_pair, role),
               DualHoming::drop(station, role));
    }
  }
  sketch.relays = "concentrators";
}

void draw(const Flbh& flbh, Sketch& sketch) {
  add_circle(sketch, flbh.nodes, flbh.node(0));
  for (std::size_t from = 0; from < flbh.nodes; ++from) {
    sketch.links.push_back({from, (from + 1) % flbh.nodes, false, {Flbh::forward(from)}});
    sketch.links.push_back({from, flbh.behind(from), false, {Flbh::backward(from)}});
  }
}

void draw(const Loop& loop, Sketch& sketch, bool two_way = false) {
  add_circle(sketch, loop.nodes, loop.node(0));
  for (std::size_t from = 0; from < loop.nodes; ++from) {
    sketch.links.push_back({from, (from + 1) % loop.nodes, two_way, {Loop::link(from)}});
  }
}

void draw(const WrappingRing& ring, Sketch& sketch) { draw(ring, sketch, true); }

void draw(const BypassRing& ring, Sketch& sketch) {
  draw(ring, sketch, false);
  for (std::size_t node = 0; node < ring.nodes; ++node) {
    sketch.nodes[node].parts.push_back(ring.bypass(node));
  }
}

/// The distance between the two circles of a double ring, which keeps its cells about square.
double ring_gap(std::size_t steps) { return std::clamp(6 / static_cast<double>(steps), 0.1, 0.45); }

/// The stages run from left to right, or round an open circle if they are many.
void draw(const Drdt& drdt, Sketch& sketch) {
  constexpr std::size_t most_in_line = 12;
  const std::size_t steps = drdt.stages() + drdt.stages() / 10;
  for (Component node = 0; node < drdt.sides() * drdt.stages(); ++node) {
    const Drdt::Port port{node / drdt.sides(), node % drdt.sides()};
    const auto stage = static_cast<double>(port.stage);
    const auto side = static_cast<double>(port.side);
    sketch.nodes.push_back({std::to_string(Drdt::number(port)),
                            drdt.stages() <= most_in_line
                                ? Graph::Position{stage, -side}
                                : on_circle(stage, steps, 1 - side * ring_gap(steps)),
                            {node}});
    for (const Drdt::Port receiver : drdt.receivers(port)) {
      if (receiver.stage < drdt.stages()) {
        sketch.links.push_back({node, drdt.node(receiver), false, {}});
      }
    }
  }
}

void draw(const Drrn& drrn, Sketch& sketch) {
  const std::size_t modules = drrn.modules();
  for (Component node = 0; node < 2 * modules; ++node) {
    const std::size_t module = node / 2;
    const auto side = static_cast<double>(node % 2);
    // Two modules on circles would put all four nodes in a line.
    const Graph::Position position =
        modules <= 2
            ? Graph::Position{2 * static_cast<double>(module), -side}
            : on_circle(static_cast<double>(module), modules, 1 - side * ring_gap(modules));
    sketch.nodes.push_back({std::to_string(node + 1), position, {node}});
    for (std::size_t to = 0; to < 2; ++to) {
      sketch.links.push_back(
          {node, Drrn::node((module + 1) % modules, to), false, {drrn.link(module, node % 2, to)}});
    }
  }
}

/// A degree of longitude is shorter than one of latitude, by the cosine of the latitude.
double eastward_scale(const Graph::Map& map) {
  double latitudes = 0;
  double placed = 0;
  for (const auto& position : map.positions) {
    latitudes += position ? position->y : 0;
    placed += position ? 1 : 0;
  }
  return map.geographic && placed > 0 ? std::cos(latitudes / placed * std::numbers::pi / 180) : 1;
}

void draw(const Graph& graph, Sketch& sketch) {
  const Graph::Map& map = *graph.map;
  const double eastward = eastward_scale(map);
  for (Vertex node = 0; node < map.nodes.size(); ++node) {
    auto position = node < map.positions.size() ? map.positions[node] : std::nullopt;
    if (position) {
      position->x *= eastward;
    }
    sketch.nodes.push_back({map.nodes[node], position, {graph.node(node)}, graph.source != node});
  }
  for (const Vertex terminal : graph.terminals) {
    sketch.nodes[terminal].relay = false;
  }
  for (const Graph::Link& link : map.links) {
    sketch.links.push_back({link.from, link.to, link.two_way, {sketch.links.size()}});
  }
  sketch.relays = "not terminals";
}

}  // namespace

Sketch sketch_of(const Topology& topology) {
  Sketch sketch;
  std::visit([&](const auto& own) { draw(own, sketch); }, topology);
  return sketch;
}

}  // namespace fddisim::network
