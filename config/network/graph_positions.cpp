#include "config/network/graph_positions.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "config/field.hpp"

namespace fddisim::config {
namespace {

std::optional<double> coordinate_in(std::string_view text) {
  // It leaves room for any arithmetic of a drawing.
  constexpr double largest = 1e15;
  const std::optional<LeadingNumber> read = leading_number(trimmed(text));
  return read && read->rest.empty() && std::abs(read->number) <= largest
             ? std::optional(read->number)
             : std::nullopt;
}

std::optional<network::Graph::Position> position_by(const RawGraph::Item& node, RawGraph::Role x,
                                                    RawGraph::Role y) {
  const RawGraph::Attribute* across = node.find(x);
  const RawGraph::Attribute* up = node.find(y);
  return across != nullptr && up != nullptr ? position_from(across->text, up->text) : std::nullopt;
}

}  // namespace

std::optional<network::Graph::Position> position_from(std::string_view x, std::string_view y) {
  const std::optional<double> across = coordinate_in(x);
  const std::optional<double> up = coordinate_in(y);
  return across && up ? std::optional<network::Graph::Position>({*across, *up}) : std::nullopt;
}

void place_nodes(const std::vector<RawGraph::Vertex>& nodes, network::Graph::Map& map) {
  using Positions = std::vector<std::optional<network::Graph::Position>>;
  std::array<Positions, 3> sources;
  auto& [on_earth, drawn, in_plane] = sources;
  for (const RawGraph::Vertex& node : nodes) {
    const auto place = position_by(node, RawGraph::Role::longitude, RawGraph::Role::latitude);
    on_earth.push_back(
        place && std::abs(place->x) <= 360 && std::abs(place->y) <= 90 ? place : std::nullopt);
    drawn.push_back(node.drawn_at);
    in_plane.push_back(position_by(node, RawGraph::Role::x, RawGraph::Role::y));
  }
  const auto placed = [](const Positions& own) {
    return std::ranges::count(own, true, &Positions::value_type::has_value);
  };
  if (Positions& best = *std::ranges::max_element(sources, {}, placed); placed(best) > 0) {
    map.geographic = &best == &on_earth;
    map.positions = std::move(best);
  }
}

}  // namespace fddisim::config
