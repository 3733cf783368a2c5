#pragma once

#include <cstddef>

#include "analysis/statistics/ratio.hpp"
#include "sim/random.hpp"
#include "sim/stopwatch.hpp"
#include "sim/workers.hpp"

namespace fddisim::reliability {

/// What the simulation of one figure aims at, and what it may spend.
struct Effort {
  Workers& workers;
  StreamKey key;
  /// The half-width to reach, as a share of the estimate.
  double precision;
  Probability confidence;
  /// In looks at an arc. Counting work in place of time keeps results repeatable.
  double budget;
  /// For machines so slow that the budget outlasts the time.
  Stopwatch clock = {};
  Seconds max_time = Seconds::max();

  /// The work of drawing one failure.
  static constexpr double draw_cost = 20;

  [[nodiscard]] bool reached(const Estimate& estimate) const {
    return estimate.low == estimate.high || estimate.relative_width() <= precision;
  }
  [[nodiscard]] bool overdue() const { return clock.elapsed() > max_time; }

  /// Runs `work(index)` for each index below `count` on any thread, and `merge(index, result)` in
  /// their order.
  template <class Work, class Merge>
  void run_units(std::size_t count, const Work& work, const Merge& merge) const {
    std::size_t issued = 0;
    workers.run([&]() -> Workers::Unit {
      if (issued == count) {
        return {};
      }
      return [&, index = issued++]() -> Workers::Merge {
        return [&, index, result = work(index)] { merge(index, result); };
      };
    });
  }
};

struct Simulated {
  Estimate estimate;
  /// At `checking_confidence`.
  Estimate for_checks;
  /// The damaged networks that were judged.
  double trials = 0;
};

}  // namespace fddisim::reliability
