#include "models/network/structure_function.hpp"

#include <array>
#include <bit>
#include <numeric>

namespace fddisim::network {

/// The arcs out of each vertex, in flat arrays.
struct StructureFunction::Adjacency {
  struct Exit {
    std::uint32_t arc;
    std::uint32_t to;
  };

  Adjacency(const Structure& structure, bool reversed) : first(structure.vertices + 1) {
    const auto for_each_exit = [&](const auto& visit) {
      for (std::size_t index = 0; index < structure.arcs.size(); ++index) {
        const Arc& arc = structure.arcs[index];
        if (arc.two_way || !reversed) {
          visit(index, arc.from, arc.to);
        }
        if (arc.two_way || reversed) {
          visit(index, arc.to, arc.from);
        }
      }
    };
    for_each_exit([&](std::size_t /*arc*/, Vertex from, Vertex /*to*/) { ++first[from]; });
    std::partial_sum(first.begin(), first.end(), first.begin());
    exits.resize(first.back());
    for_each_exit([&](std::size_t arc, Vertex from, Vertex to) {
      exits[--first[from]] = {static_cast<std::uint32_t>(arc), static_cast<std::uint32_t>(to)};
    });
  }

  std::vector<std::size_t> first;
  std::vector<Exit> exits;
};

struct StructureFunction::Tables {
  struct Need {
    std::uint32_t arc;
    std::uint32_t component;
  };

  explicit Tables(const Structure& structure)
      : forward(structure, false), backward(structure, true), undirected(structure.undirected()) {
    for (std::uint32_t arc = 0; arc < structure.arcs.size(); ++arc) {
      for (const Component component : structure.arcs[arc].needs) {
        needs.push_back({arc, static_cast<std::uint32_t>(component)});
      }
      if (!structure.arcs[arc].unless.empty()) {
        standbys.push_back(arc);
      }
    }
  }

  Adjacency forward;
  Adjacency backward;
  bool undirected;
  std::vector<Need> needs;
  std::vector<std::size_t> standbys;
};

StructureFunction::StructureFunction(const Structure& structure)
    : structure_(&structure),
      tables_(std::make_shared<const Tables>(structure)),
      pursuing_(structure.goals.size(), all_copies),
      met_(structure.goals.size()),
      open_(structure.arcs.size()),
      reached_(structure.vertices),
      queue_(std::bit_ceil(structure.vertices + 1)),
      queued_(structure.vertices) {}

void StructureFunction::draw_goals(Random& random) {
  const std::vector<Structure::Goal>& goals = structure_->goals;
  if (goals.size() == 1) {
    return;
  }
  std::ranges::fill(pursuing_, 0);
  for (std::size_t copy = 0; copy < copy_count; ++copy) {
    std::size_t goal = 0;
    double rest = random.uniform();
    while (goal + 1 < goals.size() && (rest -= goals[goal].weight) >= 0) {
      ++goal;
    }
    pursuing_[goal] |= copy_bit(copy);
  }
}

Copies StructureFunction::broken(std::span<const Copies> down) {
  open_arcs(down);
  if (!structure_->sources.empty()) {
    search_from_sources();
  }
  for (std::size_t index = 0; structure_->sources.empty() && index < met_.size(); ++index) {
    const Structure::Goal& goal = structure_->goals[index];
    search(tables_->forward, goal.terminals.front(), all_copies);
    met_[index] = reaching_all(goal);
    if (!tables_->undirected) {
      search(tables_->backward, goal.terminals.front(), met_[index]);
      met_[index] = reaching_all(goal);
    }
  }
  const Copies too_few = short_of_quorum(down);
  Copies missed = 0;
  for (std::size_t index = 0; index < met_.size(); ++index) {
    met_[index] &= ~too_few;
    missed |= pursuing_[index] & ~met_[index];
  }
  return missed;
}

double StructureFunction::loss(std::size_t copy) const {
  double missed = 0;
  bool any_met = false;
  for (std::size_t index = 0; index < met_.size(); ++index) {
    const bool met = (met_[index] & copy_bit(copy)) != 0;
    missed += met ? 0 : structure_->goals[index].weight;
    any_met = any_met || met;
  }
  return any_met ? missed : 1;
}

std::vector<bool> StructureFunction::reach_of(Vertex start, bool backward) {
  search(backward ? tables_->backward : tables_->forward, start, copy_bit(0));
  return {reached_.begin(), reached_.end()};
}

double StructureFunction::cost() const {
  const bool both_ways = structure_->sources.empty() && !tables_->undirected;
  // The copies find different detours, so that a search comes to most vertices more than once.
  const std::size_t visits =
      (both_ways ? 4 : 2) * (tables_->forward.exits.size() + reached_.size());
  const std::size_t searches =
      std::max<std::size_t>(1, std::min(structure_->sources.size(), copy_count) / 4);
  return static_cast<double>(structure_->components + tables_->needs.size() + searches * visits);
}

void StructureFunction::open_arcs(std::span<const Copies> down) {
  std::ranges::fill(open_, all_copies);
  for (const std::size_t arc : tables_->standbys) {
    open_[arc] = 0;
    for (const Component component : structure_->arcs[arc].unless) {
      open_[arc] |= down[component];
    }
  }
  for (const auto [arc, component] : tables_->needs) {
    open_[arc] &= ~down[component];
  }
}

/// Fills `reached_` by breadth-first search. A vertex is queued again whenever more copies reach
/// it.
void StructureFunction::search(const Adjacency& adjacency, Vertex start, Copies copies) {
  const std::size_t wrap = queue_.size() - 1;
  std::ranges::fill(reached_, 0);
  reached_[start] = copies;
  queue_[0] = static_cast<std::uint32_t>(start);
  for (std::size_t head = 0, tail = 1; head != tail; ++head) {
    const Vertex from = queue_[head & wrap];
    const Copies here = reached_[from];
    queued_[from] = 0;
    for (std::size_t exit = adjacency.first[from]; exit < adjacency.first[from + 1]; ++exit) {
      const auto [arc, to] = adjacency.exits[exit];
      if (const Copies fresh = here & open_[arc] & ~reached_[to]; fresh != 0) {
        reached_[to] |= fresh;
        queue_[tail & wrap] = to;
        tail += 1U - queued_[to];
        queued_[to] = 1;
      }
    }
  }
}

Copies StructureFunction::reaching_all(const Structure::Goal& goal) const {
  Copies copies = all_copies;
  for (const Vertex terminal : goal.terminals) {
    copies &= reached_[terminal];
  }
  return copies;
}

void StructureFunction::search_from_sources() {
  const std::vector<Vertex>& sources = structure_->sources;
  std::ranges::fill(met_, 0);
  // A source that an earlier one reaches can do no better.
  std::vector<Copies> untried(sources.size(), all_copies);
  for (std::size_t source = 0; source < sources.size(); ++source) {
    if (untried[source] == 0) {
      continue;
    }
    search(tables_->forward, sources[source], untried[source]);
    for (std::size_t index = 0; index < met_.size(); ++index) {
      met_[index] |= reaching_all(structure_->goals[index]);
    }
    for (std::size_t later = source + 1; later < sources.size(); ++later) {
      untried[later] &= ~reached_[sources[later]];
    }
  }
}

Copies StructureFunction::short_of_quorum(std::span<const Copies> down) const {
  const std::optional<Structure::Quorum>& quorum = structure_->quorum;
  if (!quorum) {
    return 0;
  }
  std::array<std::size_t, copy_count> dead{};
  Copies too_few = 0;
  for (const Copies own : down.subspan(quorum->first, quorum->count)) {
    for (Copies rest = own & ~too_few; rest != 0; rest &= rest - 1) {
      const auto copy = static_cast<std::size_t>(std::countr_zero(rest));
      too_few |= ++dead.at(copy) > quorum->spare ? copy_bit(copy) : 0;
    }
  }
  return too_few;
}

}  // namespace fddisim::network
