#include "report/plot/graph_layout.hpp"

#include <algorithm>
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/fruchterman_reingold.hpp>
#include <cmath>

namespace fddisim::report::plot {
namespace {

using Position = network::Graph::Position;
using Positions = std::vector<Position>;
using Neighbours = boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS>;
/// The links on the shortest path between each two nodes.
using HopTable = std::vector<std::vector<double>>;

/// Point `index` of a sunflower's spiral, whose points lie about 1 apart.
Position on_spiral(std::size_t index) {
  constexpr double golden_angle = 2.399963;
  const auto count = static_cast<double>(index);
  return {0.6 * std::sqrt(count) * std::cos(golden_angle * count),
          0.6 * std::sqrt(count) * std::sin(golden_angle * count)};
}

/// Nodes with no path between them count as a little further apart than any others.
HopTable hops_in(const Neighbours& graph) {
  const std::size_t count = num_vertices(graph);
  HopTable hops(count, std::vector<double>(count, -1));
  std::vector<boost::default_color_type> colours(count);
  double longest = 0;
  for (std::size_t from = 0; from < count; ++from) {
    hops[from][from] = 0;
    const auto record = boost::record_distances(hops[from].data(), boost::on_tree_edge());
    breadth_first_search(graph, from,
                         boost::visitor(make_bfs_visitor(record)).color_map(colours.data()));
    longest = std::max(longest, std::ranges::max(hops[from]));
  }
  for (std::vector<double>& row : hops) {
    std::ranges::replace(row, -1, longest / 2 + 2);
  }
  return hops;
}

/// A start that is not folded over: each axis runs between two nodes that are far apart, and the
/// second from a node that is far from both ends of the first.
Positions unfolded(const HopTable& hops) {
  const auto best = [&](const auto& merit) {
    std::size_t found = 0;
    for (std::size_t node = 1; node < hops.size(); ++node) {
      found = merit(node) > merit(found) ? node : found;
    }
    return found;
  };
  const std::size_t west = best([&](std::size_t node) { return hops[0][node]; });
  const std::size_t east = best([&](std::size_t node) { return hops[west][node]; });
  const auto aside = [&](std::size_t node) { return std::min(hops[west][node], hops[east][node]); };
  const std::size_t north = best(aside);
  const std::size_t south = best([&](std::size_t node) { return hops[north][node] + aside(node); });
  Positions positions;
  for (std::size_t node = 0; node < hops.size(); ++node) {
    // The spiral parts the nodes that have the same distances.
    const Position shift = on_spiral(node);
    const double size = 0.5 / std::sqrt(static_cast<double>(hops.size()));
    positions.push_back({(hops[west][node] - hops[east][node]) / 2 + size * shift.x,
                         (hops[south][node] - hops[north][node]) / 2 + size * shift.y});
  }
  return positions;
}

/// The plane for Boost's layout. Its own rectangle has walls, and throws close nodes apart at
/// random.
struct OpenPlane : boost::convex_topology<2> {
  static point_difference_type extent() { return {}; }
  static point_type bound(const point_type& spot) { return spot; }
  static point_type random_point() {
    point_type origin;
    origin[0] = origin[1] = 0;
    return origin;
  }
  /// Boost's step is 0 / 0 for a node whose forces balance.
  [[nodiscard]] point_type adjust(const point_type& spot, const point_difference_type& step) const {
    return std::isfinite(norm(step)) ? convex_topology::adjust(spot, step) : spot;
  }
};

/// Boost's force-directed layout, with the springs of Kamada and Kawai: one between each two nodes,
/// as long as their hops. Boost's own version of their method takes cubic time.
Positions by_springs(const Neighbours& graph) {
  // The rounds are cut down to this many visits to a pair of nodes, about a fifth of a second.
  constexpr std::size_t most_visits = 6'000'000;
  const HopTable hops = hops_in(graph);
  const std::size_t count = hops.size();
  std::vector<OpenPlane::point_type> points(count);
  std::vector<double> stiffness(count);
  const Positions start = unfolded(hops);
  for (std::size_t node = 0; node < count; ++node) {
    points[node][0] = start[node].x;
    points[node][1] = start[node].y;
    for (const double length : hops[node]) {
      stiffness[node] += length > 0 ? 1 / (length * length) : 0;
    }
  }
  // Divided by a node's stiffness, its forces move it to where they balance.
  const auto spring = [&](std::size_t other, std::size_t node, double, double distance,
                          const Neighbours&) {
    const double length = hops[node][other];
    return 0.9 * (length - distance) / (length * length * stiffness[node]);
  };
  const auto no_pull = [](Neighbours::edge_descriptor, double, double, const Neighbours&) {
    return 0.0;
  };
  const std::size_t rounds = std::clamp<std::size_t>(most_visits / (count * count), 15, 500);
  std::vector<OpenPlane::point_difference_type> moves(count);
  boost::fruchterman_reingold_force_directed_layout(
      graph, points.data(), OpenPlane(), no_pull, spring, boost::all_force_pairs(),
      boost::linear_cooling<double>(rounds, static_cast<double>(count)), moves.data());
  Positions positions;
  for (const OpenPlane::point_type& spot : points) {
    positions.push_back({spot[0], spot[1]});
  }
  return positions;
}

/// Moves and scales the positions into the unit square.
void normalise(Positions& positions) {
  const auto [left, right] = std::ranges::minmax(positions, {}, &Position::x);
  const auto [bottom, top] = std::ranges::minmax(positions, {}, &Position::y);
  // Halves, since the difference of two finite numbers may not be finite.
  const double half = std::max(right.x / 2 - left.x / 2, top.y / 2 - bottom.y / 2);
  for (Position& own : positions) {
    own = half > 0 ? Position{(own.x / 2 - left.x / 2) / half, (own.y / 2 - bottom.y / 2) / half}
                   : Position{0, 0};
  }
}

/// The sketch's positions, with each node that has none at the mean of its neighbours.
Positions own_positions(const network::Sketch& sketch, const Neighbours& graph, Position any) {
  constexpr int rounds = 50;
  Positions positions;
  for (const network::Sketch::Node& node : sketch.nodes) {
    positions.push_back(node.position.value_or(any));
  }
  normalise(positions);
  for (int round = 0; round < rounds; ++round) {
    for (std::size_t node = 0; node < positions.size(); ++node) {
      const auto degree = static_cast<double>(out_degree(node, graph));
      if (sketch.nodes[node].position || degree == 0) {
        continue;
      }
      Position mean{0, 0};
      for (const std::size_t other : boost::make_iterator_range(adjacent_vertices(node, graph))) {
        mean = {mean.x + positions[other].x / degree, mean.y + positions[other].y / degree};
      }
      positions[node] = mean;
    }
  }
  return positions;
}

/// Moves each node that would hide an earlier one to a free place nearby, if there is one.
void part_close_nodes(Positions& positions) {
  constexpr std::size_t most_tries = 40;
  const double gap = std::min(0.035, 1.5 / static_cast<double>(positions.size()));
  for (auto own = positions.begin(); own != positions.end(); ++own) {
    for (std::size_t turn = 0; turn < most_tries; ++turn) {
      const Position tried{own->x + gap * on_spiral(turn).x, own->y + gap * on_spiral(turn).y};
      if (std::none_of(positions.begin(), own, [&](Position other) {
            return std::hypot(other.x - tried.x, other.y - tried.y) < gap;
          })) {
        *own = tried;
        break;
      }
    }
  }
}

}  // namespace

GraphLayout layout_of(const network::Sketch& sketch) {
  Neighbours graph(sketch.nodes.size());
  for (const network::Sketch::Link& link : sketch.links) {
    if (link.from != link.to) {
      add_edge(link.from, link.to, graph);
    }
  }
  Positions given;
  for (const network::Sketch::Node& node : sketch.nodes) {
    if (node.position) {
      given.push_back(*node.position);
    }
  }
  const auto elsewhere = [&](Position own) { return own.x != given[0].x || own.y != given[0].y; };
  GraphLayout layout;
  if (2 * given.size() > sketch.nodes.size() && std::ranges::any_of(given, elsewhere)) {
    layout = {own_positions(sketch, graph, given[0]), sketch.nodes.size() - given.size()};
  } else {
    layout.positions = by_springs(graph);
    normalise(layout.positions);
  }
  part_close_nodes(layout.positions);
  normalise(layout.positions);
  return layout;
}

}  // namespace fddisim::report::plot
