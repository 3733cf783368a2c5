#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

namespace fddisim::network {

/// Something that can fail, numbered from 0 across all kinds.
using Component = std::size_t;
using Vertex = std::size_t;

/// An edge of the graph. It is open, and carries data, while all the components in `needs` work.
struct Arc {
  Vertex from;
  Vertex to;
  bool two_way;
  std::vector<Component> needs;
  /// For a standby arc: it is also closed while all of these components work.
  std::vector<Component> unless = {};
};

/// Any topology as a graph, together with what it takes for it to work.
struct Structure {
  /// A set of at least two vertices that must all reach one another; or, if the structure has
  /// sources, a set that some one source must reach all of.
  struct Goal {
    std::vector<Vertex> terminals;
    double weight = 1;
  };

  /// A k-out-of-n condition: at most `spare` of the `count` components from `first` on may be down.
  struct Quorum {
    Component first;
    std::size_t count;
    std::size_t spare;
  };

  /// Imperfect coverage: `by` is called on whenever `covered` fails, and works or not each time
  /// afresh.
  struct Cover {
    Component covered;
    Component by;
  };

  std::size_t components = 0;
  std::size_t vertices = 0;
  std::vector<Arc> arcs = {};
  std::vector<Vertex> sources = {};
  /// The reliability is the mean over the goals. Their weights are positive and add up to 1.
  std::vector<Goal> goals = {};
  std::optional<Quorum> quorum = {};
  std::vector<Cover> covers = {};

  /// Whether no failure can make a broken network work again.
  [[nodiscard]] bool monotone() const {
    return std::ranges::all_of(arcs, [](const Arc& arc) { return arc.unless.empty(); });
  }
  [[nodiscard]] bool undirected() const { return std::ranges::all_of(arcs, &Arc::two_way); }
};

}  // namespace fddisim::network
