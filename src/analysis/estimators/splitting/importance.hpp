#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "analysis/estimators/splitting/cells.hpp"

namespace fddisim {

/// What a pilot ensemble saw its copies do. A `share` is a copy's part of the weight that its
/// parent had at the start of the step.
class Observations {
 public:
  void note_move(Cell from, Cell to, double share) {
    moves_[(std::uint64_t{from} << 32U) | to] += share;
  }
  /// A goal is one of the miss counts that the ensemble is to estimate.
  void note_misses(Cell from, std::size_t goal, double misses_times_share,
                   double misses_times_weight);

  Observations& operator+=(const Observations& other);

  /// Sorts cells into bins of about equal importance, and returns each cell's bin.
  ///
  /// The observed moves make a Markov chain of the cells. A cell's importance is the number of
  /// misses that the chain expects in the `horizon` steps after it, with each goal counted relative
  /// to its own size. If no miss was seen, reaching the highest level stands in for one. The chain
  /// is only an approximation, but a poor one costs time and not correctness.
  [[nodiscard]] std::vector<std::uint32_t> bins(const Cells& cells, std::int64_t horizon) const;

  static auto fields(auto& self) { return std::tie(self.moves_, self.goals_); }

 private:
  struct Goal {
    std::map<Cell, double> by_cell;
    double total = 0;
  };

  [[nodiscard]] std::vector<double> rewards(const Cells& cells,
                                            const std::vector<double>& visits) const;

  std::unordered_map<std::uint64_t, double> moves_;
  std::map<std::size_t, Goal> goals_;
};

}  // namespace fddisim
