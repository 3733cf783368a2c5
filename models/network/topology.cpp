#include "models/network/topology.hpp"

namespace fddisim::network {
namespace {

std::string from_one(std::size_t index) { return std::to_string(index + 1); }

std::string arrow(const std::string& from, const std::string& to, bool reversed = false) {
  return reversed ? to + " -> " + from : from + " -> " + to;
}

std::string part_name(const DualRing& ring, Component fibre) {
  const std::size_t station = fibre / 2;
  return "fibre " +
         arrow(from_one(station), from_one((station + 1) % ring.stations), fibre % 2 == 1);
}

std::string concentrator_name(std::size_t place) {
  const std::size_t pair = place / 2;
  const bool primary = DualHoming::place(pair, DualHoming::Role::primary) == place;
  return std::string(primary ? "P" : "S").append(from_one(pair));
}

std::string part_name(const DualHoming& homing, Component part) {
  if (part >= homing.concentrator(0)) {
    return "concentrator " + concentrator_name(part - homing.concentrator(0));
  }
  if (const Component first = homing.root_span(0)[0]; part >= first) {
    const std::size_t place = (part - first) / 2;
    return "root_fibre " + arrow(concentrator_name(place),
                                 concentrator_name((place + 1) % (2 * homing.pairs)),
                                 part % 2 == 1);
  }
  const std::size_t station = part / 4;
  const auto role = static_cast<DualHoming::Role>(part / 2 % 2);
  const std::size_t place = DualHoming::place(station / homing.stations_per_pair, role);
  return "drop_fibre " + arrow(from_one(station), concentrator_name(place), part % 2 == 1);
}

std::string part_name(const Flbh& flbh, Component part) {
  if (part >= flbh.node(0)) {
    return "node " + from_one(part - flbh.node(0));
  }
  const std::size_t from = part / 2;
  const std::size_t to = part == Flbh::forward(from) ? (from + 1) % flbh.nodes : flbh.behind(from);
  return "link " + arrow(from_one(from), from_one(to));
}

std::string part_name(const Loop& loop, Component part) {
  if (part < loop.nodes) {
    return "link " + arrow(from_one(part), from_one((part + 1) % loop.nodes));
  }
  return (part < 2 * loop.nodes ? "node " : "bypass ") + from_one(part % loop.nodes);
}

std::string part_name(const Drdt& drdt, Component node) {
  return "node " + std::to_string(Drdt::number({node / drdt.sides(), node % drdt.sides()}));
}

std::string part_name(const Drrn& drrn, Component part) {
  if (part < drrn.link(0, 0, 0)) {
    return "node " + from_one(part);
  }
  const std::size_t link = part - drrn.link(0, 0, 0);
  return "link " +
         arrow(from_one(link / 2), from_one(Drrn::node((link / 4 + 1) % drrn.modules(), link % 2)));
}

std::string part_name(const Graph& graph, Component part) {
  const auto& nodes = graph.map->nodes;
  const auto& links = graph.map->links;
  if (part >= links.size()) {
    return "node " + nodes[part - links.size()];
  }
  // The number tells parallel links apart.
  const Graph::Link& link = links[part];
  return "link " + from_one(part) + ": " + nodes[link.from] + (link.two_way ? " -- " : " -> ") +
         nodes[link.to];
}

}  // namespace

std::vector<Drdt::Port> Drdt::receivers(Port sender) const {
  const Port onward{sender.stage + 1, sender.side};
  if (wiring == Wiring::single_ring || wiring == Wiring::double_loop) {
    return {onward};
  }
  // The stages that the crossing link goes over, by wiring and by the side that it starts from.
  constexpr std::array<std::array<std::size_t, 2>, 3> hops = {{{1, 1}, {2, 1}, {2, longest_hop}}};
  const std::size_t hop = hops.at(static_cast<std::size_t>(wiring)).at(sender.side);
  return {onward, {sender.stage + hop, 1 - sender.side}};
}

std::string_view name_of(const Topology& topology) {
  return std::visit([](const auto& own) { return own.name; }, topology);
}

std::vector<Kind> kinds_of(const Topology& topology) {
  return std::visit([](const auto& own) { return own.kinds(); }, topology);
}

std::string name_of(const Topology& topology, Component component) {
  return std::visit([&](const auto& own) { return part_name(own, component); }, topology);
}

}  // namespace fddisim::network
