#include "analysis/estimators/splitting/importance.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {
namespace {

/// A cell with fewer visits than this is judged by its neighbours.
constexpr double enough_visits = 20;
/// The natural logarithm of the ratio of importances that a bin spans.
constexpr double bin_width = 0.8;
/// Every cell expects the misses of the steady state. Most of that is taken off, to bring out the
/// differences among common cells.
constexpr double common_part = 0.9;

struct Move {
  Cell from;
  Cell to;
  double share;
};

/// In a fixed order, so that sums do not depend on a hash table's.
std::vector<Move> sorted(const std::unordered_map<std::uint64_t, double>& moves) {
  std::vector<Move> list;
  for (const auto& [cells, share] : std::map(moves.begin(), moves.end())) {
    list.push_back({static_cast<Cell>(cells >> 32U), static_cast<Cell>(cells), share});
  }
  return list;
}

/// An older frame or a larger crowd never makes a miss less likely.
void fill_from_neighbours(const Cells& cells, const std::vector<double>& visits,
                          std::vector<double>& importance) {
  for (Cell cell = 1; cell < importance.size(); ++cell) {
    importance[cell] = visits[cell] >= enough_visits ? importance[cell] : 0;
    for (const Cell neighbour : {cells.younger(cell), cells.less_crowded(cell)}) {
      if (neighbour != Cells::ignored) {
        importance[cell] = std::max(importance[cell], importance[neighbour]);
      }
    }
  }
}

}  // namespace

void Observations::note_misses(Cell from, std::size_t goal, double misses_times_share,
                               double misses_times_weight) {
  Goal& own = goals_[goal];
  own.by_cell[from] += misses_times_share;
  own.total += misses_times_weight;
}

Observations& Observations::operator+=(const Observations& other) {
  for (const auto& [cells, share] : other.moves_) {
    moves_[cells] += share;
  }
  for (const auto& [index, goal] : other.goals_) {
    goals_[index].total += goal.total;
    for (const auto& [cell, misses] : goal.by_cell) {
      goals_[index].by_cell[cell] += misses;
    }
  }
  return *this;
}

/// For one step from each cell.
std::vector<double> Observations::rewards(const Cells& cells,
                                          const std::vector<double>& visits) const {
  std::vector<double> reward(visits.size());
  for (const auto& [index, goal] : goals_) {
    for (const auto& [cell, misses] : goal.by_cell) {
      reward[cell] += misses / visits[cell] / goal.total;
    }
  }
  if (goals_.empty()) {
    Cell summit = 0;
    for (Cell cell = 0; cell < visits.size(); ++cell) {
      summit = visits[cell] >= enough_visits ? std::max(summit, cells.level_of(cell)) : summit;
    }
    for (Cell cell = 0; cell < visits.size(); ++cell) {
      reward[cell] = cells.level_of(cell) >= summit ? 1 : 0;
    }
  }
  return reward;
}

std::vector<std::uint32_t> Observations::bins(const Cells& cells, std::int64_t horizon) const {
  std::vector<Move> moves = sorted(moves_);
  std::vector<double> visits(1);
  for (const Move& move : moves) {
    visits.resize(std::max<std::size_t>({visits.size(), move.from + 1U, move.to + 1U}));
    visits[move.from] += move.share;
  }
  for (Move& move : moves) {
    move.share /= visits[move.from];
  }

  const std::vector<double> reward = rewards(cells, visits);
  std::vector<double> importance = reward;
  for (std::int64_t step = 1; step < horizon; ++step) {
    std::vector<double> sooner = reward;
    for (const Move& move : moves) {
      sooner[move.from] += move.share * importance[move.to];
    }
    importance = std::move(sooner);
  }
  fill_from_neighbours(cells, visits, importance);

  double least = HUGE_VAL;
  for (Cell cell = 1; cell < importance.size(); ++cell) {
    least = importance[cell] > 0 ? std::min(least, importance[cell]) : least;
  }
  std::vector<std::uint32_t> bins(importance.size());
  for (Cell cell = 1; cell < importance.size(); ++cell) {
    const double ratio = std::clamp(importance[cell] / least, 1.0, 1e300);
    bins[cell] =
        1 + static_cast<std::uint32_t>(
                std::max(0.0, std::log((ratio - common_part) / (1 - common_part))) / bin_width);
  }
  return bins;
}

}  // namespace fddisim
