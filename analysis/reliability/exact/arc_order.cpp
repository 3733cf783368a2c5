#include "analysis/reliability/exact/arc_order.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "sim/random.hpp"

namespace fddisim::reliability {
namespace {

using Neighbours = std::vector<std::vector<Vertex>>;

Neighbours neighbours_in(const Structure& structure) {
  Neighbours neighbours(structure.vertices);
  for (const network::Arc& arc : structure.arcs) {
    neighbours[arc.from].push_back(arc.to);
    neighbours[arc.to].push_back(arc.from);
  }
  for (std::vector<Vertex>& own : neighbours) {
    std::ranges::sort(own);
    own.erase(std::unique(own.begin(), own.end()), own.end());
  }
  return neighbours;
}

/// How the next vertex is picked among the neighbours of those before it.
enum class PickRule {
  breadth_first,
  /// The other rules take a vertex that narrows the frontier most, and differ in how they break
  /// ties.
  oldest,
  best_attached,
  at_random
};
constexpr std::size_t rule_count = 4;

/// An order of the vertices, built one vertex at a time.
class Placement {
 public:
  Placement(const Neighbours& neighbours, const TimeLimit& limit)
      : neighbours_(&neighbours), limit_(&limit), position_(neighbours.size(), nowhere) {
    for (const std::vector<Vertex>& own : neighbours) {
      unplaced_.push_back(own.size());
    }
    work_ = neighbours.size();
  }

  [[nodiscard]] bool complete() const { return placed_ == position_.size(); }
  [[nodiscard]] std::size_t position(Vertex vertex) const { return position_[vertex]; }
  /// A guess at the number of states that a sweep in this order meets.
  [[nodiscard]] double cost() const { return cost_; }
  [[nodiscard]] std::size_t work() const { return work_; }

  void place(Vertex vertex) {
    // The assumed factor in states for each vertex on the frontier, and a cap against overflow.
    constexpr double growth = 3.3;
    constexpr int hopeless_width = 200;
    const std::size_t arcs_behind = (*neighbours_)[vertex].size() - unplaced_[vertex];
    cost_ +=
        static_cast<double>(1 + arcs_behind) * std::pow(growth, std::min(width_, hopeless_width));
    width_ += widening(vertex);
    position_[vertex] = placed_++;
    limit_->spend(candidates_.size());
    std::erase(candidates_, vertex);
    for (const Vertex other : (*neighbours_)[vertex]) {
      if (unplaced_[other]-- == (*neighbours_)[other].size() && position_[other] == nowhere) {
        candidates_.push_back(other);
      }
    }
  }

  Vertex next(PickRule rule, Random& random) {
    if (candidates_.empty()) {
      while (position_[first_unplaced_] != nowhere) {
        ++first_unplaced_;
      }
      return first_unplaced_;
    }
    if (rule == PickRule::breadth_first) {
      return candidates_.front();
    }
    Vertex best = 0;
    std::pair least(std::numeric_limits<int>::max(), 0.0);
    for (const Vertex vertex : candidates_) {
      const auto attached = static_cast<double>((*neighbours_)[vertex].size() - unplaced_[vertex]);
      const double tie = rule == PickRule::oldest
                             ? 0
                             : (rule == PickRule::at_random ? random.uniform() : 0) - attached;
      if (const std::pair score(widening(vertex), tie); score < least) {
        least = score;
        best = vertex;
      }
    }
    return best;
  }

 private:
  static constexpr std::size_t nowhere = std::numeric_limits<std::size_t>::max();

  int widening(Vertex vertex) {
    int change = unplaced_[vertex] > 0 ? 1 : 0;
    for (const Vertex other : (*neighbours_)[vertex]) {
      change -= position_[other] != nowhere && unplaced_[other] == 1 ? 1 : 0;
    }
    work_ += 1 + (*neighbours_)[vertex].size();
    limit_->spend(1 + (*neighbours_)[vertex].size());
    return change;
  }

  const Neighbours* neighbours_;
  const TimeLimit* limit_;
  std::vector<std::size_t> position_;
  /// How many neighbours of each vertex are still to be placed.
  std::vector<std::size_t> unplaced_;
  /// The unplaced neighbours of placed vertices, oldest first.
  std::vector<Vertex> candidates_;
  std::size_t placed_ = 0;
  Vertex first_unplaced_ = 0;
  int width_ = 0;
  double cost_ = 0;
  std::size_t work_ = 0;
};

Placement best_placement(const Neighbours& neighbours, const TimeLimit& limit) {
  // The search spends a share of the sweep that it hopes to shorten, within these limits. More
  // search finds narrower orders, but delays small networks.
  constexpr double share_of_sweep = 0.25;
  constexpr double least_work = 2e4;
  constexpr double most_work = 3e7;
  // The order of the file is often good, as that of a ring is.
  Placement best(neighbours, limit);
  for (Vertex vertex = 0; vertex < neighbours.size(); ++vertex) {
    best.place(vertex);
  }
  // A sweep is narrowest from the rim of a graph, where vertices have few neighbours.
  std::vector<Vertex> starts(neighbours.size());
  std::iota(starts.begin(), starts.end(), 0);
  std::ranges::stable_sort(starts, {}, [&](Vertex vertex) { return neighbours[vertex].size(); });

  Random random{StreamKey(0)};
  double work = 0;
  for (std::size_t trial = 0;
       trial < rule_count || work < std::clamp(best.cost() * share_of_sweep, least_work, most_work);
       ++trial) {
    const std::size_t round = trial / rule_count;
    const PickRule rule =
        round < starts.size() ? static_cast<PickRule>(trial % rule_count) : PickRule::at_random;
    Placement placement(neighbours, limit);
    placement.place(starts[round % starts.size()]);
    while (!placement.complete() && placement.cost() < best.cost() &&
           static_cast<double>(placement.work()) < 4 * most_work) {
      placement.place(placement.next(rule, random));
    }
    work += static_cast<double>(placement.work());
    if (placement.complete() && placement.cost() < best.cost()) {
      best = std::move(placement);
    }
  }
  return best;
}

}  // namespace

std::vector<std::size_t> narrow_order(const Structure& structure, const TimeLimit& limit) {
  const Neighbours neighbours = neighbours_in(structure);
  const Placement placement = best_placement(neighbours, limit);
  std::vector<std::size_t> order(structure.arcs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) {
    const std::size_t from = placement.position(structure.arcs[index].from);
    const std::size_t to = placement.position(structure.arcs[index].to);
    return std::pair(std::max(from, to), std::min(from, to));
  });
  return order;
}

}  // namespace fddisim::reliability
