#pragma once

#include <algorithm>
#include <cmath>

#include "analysis/estimators/headway.hpp"
#include "analysis/statistics/ratio.hpp"
#include "sim/random.hpp"
#include "sim/time_limit.hpp"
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
  Timer clock = Timer(workers);
  Seconds max_time = Seconds::max();
  OnRound on_round = {};
  /// What earlier figures have used of that time.
  Seconds used_before{0};
  /// When, by the clock, even the work under way is dropped.
  Seconds cutoff = Seconds::max();

  /// The work of drawing one failure.
  static constexpr double draw_cost = 20;
  /// How long work may go on after its time, or after an interrupt.
  static constexpr Seconds grace{0.4};

  [[nodiscard]] bool reached(const Estimate& estimate) const {
    return estimate.low == estimate.high || estimate.relative_width() <= precision;
  }
  [[nodiscard]] bool overdue() const { return workers.interrupted() || clock.elapsed() > max_time; }

  /// These two are for use within a step: for work that can be done without, and for all other.
  [[nodiscard]] TimeLimit soft_limit() const {
    return TimeLimit([this] { return overdue(); });
  }
  [[nodiscard]] TimeLimit hard_limit() const {
    return TimeLimit(
        [this] { return clock.elapsed() > cutoff || workers.since_interrupt() > grace; });
  }

  /// Tells the listener how the figure stands after so much work.
  void report(const Estimate& estimate, double work) const {
    if (on_round && work > 0) {
      const double growth =
          std::fmin(std::pow(estimate.relative_width() / precision, 2), budget / work);
      on_round({estimate, std::max(growth - 1, 0.0) * (clock.elapsed() - used_before)});
    }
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
