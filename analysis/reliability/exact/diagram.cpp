#include "analysis/reliability/exact/diagram.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim::reliability {
namespace {

/// Computes the chance of success from each target of a level (`here`), given those of the next
/// level (`below`). This is Shannon's expansion on the level's component.
void step_back(const Diagram::Level& level, Chance own, const std::vector<Chance>& below,
               std::vector<Chance>& here) {
  here.resize(Diagram::first_fork + level.forks.size());
  Chance* out = here.data() + Diagram::first_fork;
  for (const auto [down, up] : level.forks) {
    *out++ = {own.up * below[up].up + own.down * below[down].up,
              own.up * below[up].down + own.down * below[down].down};
  }
}

std::vector<Chance> the_two_answers() { return {network::impossible, network::certain}; }

/// The chances of the targets at level `first`, from those at level `last`.
std::vector<Chance> chances_back(const Diagram& diagram, Chances chances, std::size_t first,
                                 std::size_t last, std::vector<Chance> below,
                                 const TimeLimit& limit) {
  std::vector<Chance> here = the_two_answers();
  for (std::size_t index = last; index-- > first;) {
    limit.spend(1 + diagram.levels[index].forks.size());
    step_back(diagram.levels[index], chances[diagram.levels[index].component], below, here);
    std::swap(here, below);
  }
  return below;
}

/// Moves the chances of coming to each target on by a level, and returns the importance of the
/// level's component. `below` has the chances of the next level's targets.
double step_on(const Diagram::Level& level, Chance own, const std::vector<Chance>& below,
               std::vector<double>& arriving) {
  std::vector<double> next(below.size());
  double importance = 0;
  for (std::size_t index = 0; index < level.forks.size(); ++index) {
    const double here = arriving[Diagram::first_fork + index];
    const auto [down, up] = level.forks[index];
    // The difference of the smaller chances loses fewer digits.
    importance += here * (below[down].down < 0.5 ? below[down].down - below[up].down
                                                 : below[up].up - below[down].up);
    next[down] += here * own.down;
    next[up] += here * own.up;
  }
  arriving = std::move(next);
  return importance;
}

}  // namespace

std::size_t Diagram::forks() const {
  std::size_t count = 0;
  for (const Level& level : levels) {
    count += level.forks.size();
  }
  return count;
}

std::size_t Diagram::widest() const {
  std::size_t count = 0;
  for (const Level& level : levels) {
    count = std::max(count, level.forks.size());
  }
  return count;
}

Chance Diagram::chance(Chances chances, const TimeLimit& limit) const {
  Chance all = chances_back(*this, chances, 0, levels.size(), the_two_answers(), limit)[start];
  for (const Component component : essential) {
    all = both(chances[component], all);
  }
  return all;
}

void Diagram::add_importance(Chances chances, double weight, std::vector<double>& importance,
                             const TimeLimit& limit) const {
  // The chances of all forks would take twice the diagram's memory. So they are kept at the end of
  // each stretch of levels, and worked out again within it.
  const auto stretch = static_cast<std::size_t>(std::sqrt(levels.size())) + 1;
  const auto end_of = [&](std::size_t part) { return std::min(part * stretch, levels.size()); };
  std::vector<std::vector<Chance>> kept(levels.size() / stretch + 2, the_two_answers());
  for (std::size_t part = kept.size() - 1; part-- > 0;) {
    kept[part] =
        chances_back(*this, chances, end_of(part), end_of(part + 1), kept[part + 1], limit);
  }

  // An essential component matters when all else works: the product before it times that after.
  std::vector<double> after(essential.size() + 1, kept[0][start].up);
  for (std::size_t index = essential.size(); index-- > 0;) {
    after[index] = after[index + 1] * chances[essential[index]].up;
  }
  for (std::size_t index = 0; index < essential.size(); ++index) {
    importance[essential[index]] += weight * after[index + 1];
    weight *= chances[essential[index]].up;
  }

  std::vector<double> arriving(kept[0].size());
  arriving[start] = weight;
  for (std::size_t part = 0; part + 1 < kept.size(); ++part) {
    std::vector<std::vector<Chance>> below = {std::move(kept[part + 1])};
    for (std::size_t index = end_of(part + 1); index > end_of(part) + 1; --index) {
      below.push_back(chances_back(*this, chances, index - 1, index, below.back(), limit));
    }
    for (std::size_t index = end_of(part); index < end_of(part + 1); ++index) {
      limit.spend(1 + levels[index].forks.size());
      const Component component = levels[index].component;
      importance[component] += step_on(levels[index], chances[component], below.back(), arriving);
      below.pop_back();
    }
  }
}

std::vector<double> Diagram::tolerable_sets(std::size_t most, const TimeLimit& limit) const {
  const std::size_t terms = most + 1;
  // For each target, the ways to go on from it to a met goal, by their number of dead components.
  std::vector<double> below(first_fork * terms);
  below[working * terms] = 1;
  std::vector<double> here;
  for (std::size_t level = levels.size(); level-- > 0;) {
    const std::vector<Fork>& forks = levels[level].forks;
    here.assign((first_fork + forks.size()) * terms, 0);
    const auto fill = [&](std::size_t target, Fork fork) {
      here[target * terms] = below[fork.up * terms];
      for (std::size_t dead = 1; dead < terms; ++dead) {
        here[target * terms + dead] =
            below[fork.up * terms + dead] + below[fork.down * terms + dead - 1];
      }
    };
    fill(working, {working, working});
    for (std::size_t index = 0; index < forks.size(); ++index) {
      limit.spend(terms);
      fill(first_fork + index, forks[index]);
    }
    std::swap(here, below);
  }
  const std::span counts = std::span(below).subspan(start * terms, terms);
  return {counts.begin(), counts.end()};
}

}  // namespace fddisim::reliability
