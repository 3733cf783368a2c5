#include "analysis/reliability/study/flaws.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "models/network/structure_function.hpp"

namespace fddisim::reliability {
namespace {

/// Names two terminals with no path between them, if there are any.
std::optional<std::string> missing_path(const network::Graph& graph) {
  const Structure structure = structure_of(graph);
  network::StructureFunction phi(structure);
  if (phi.broken(std::vector<network::Copies>(structure.components)) == 0) {
    return {};
  }
  const auto text = [&](Vertex from, Vertex to) {
    const bool needs_way_back = !graph.source && !structure.undirected();
    return fmt::format("no path leads from '{}' to '{}'{}", graph.map->nodes[from],
                       graph.map->nodes[to],
                       needs_way_back ? " (if links are two-way, set network.directed: false; if "
                                        "data need go only one way, set network.source)"
                                      : "");
  };
  const Vertex first = graph.source.value_or(graph.terminals.front());
  const std::vector<bool> reached = phi.reach_of(first);
  const auto lost =
      std::ranges::find_if(graph.terminals, [&](Vertex own) { return !reached[own]; });
  if (lost != graph.terminals.end()) {
    return text(first, *lost);
  }
  const std::vector<bool> reaching = phi.reach_of(first, true);
  const auto stuck =
      std::ranges::find_if(graph.terminals, [&](Vertex own) { return !reaching[own]; });
  return text(*stuck, first);
}

}  // namespace

Flaws flaws_of(const NetworkPoint& point) {
  const network::Network& network = point.network;
  Flaws flaws;
  const auto* graph = std::get_if<network::Graph>(&network.topology);
  if (const std::optional<std::string> missing =
          graph != nullptr ? missing_path(*graph) : std::nullopt) {
    flaws.disconnected = true;
    flaws.warnings.push_back(
        "the graph is disconnected from the start, so its reliability is 0: " + *missing +
        "; add the missing link, or name the nodes that matter in network.terminals");
  }
  if (std::ranges::all_of(network.figures, [](const std::vector<Life>& own) {
        return std::ranges::all_of(own, &Life::perfect);
      })) {
    std::vector<std::string_view> names;
    for (const network::Kind& kind : kinds_of(network.topology)) {
      names.push_back(kind.name);
    }
    flaws.warnings.push_back(
        fmt::format("no component of this {} can fail; give a figure for {} under components",
                    name_of(network.topology), fmt::join(names, " or ")));
  }
  flaws.warnings.insert(flaws.warnings.end(), point.doubts.begin(), point.doubts.end());
  return flaws;
}

}  // namespace fddisim::reliability
