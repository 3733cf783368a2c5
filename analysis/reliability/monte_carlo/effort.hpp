#pragma once

#include <algorithm>
#include <cmath>

#include "analysis/sampling/progress.hpp"
#include "analysis/statistics/ratio.hpp"
#include "sim/random.hpp"
#include "sim/time_limit.hpp"
#include "sim/work/workers.hpp"

namespace fddisim::reliability {

/// What the simulation of one figure aims at, and what it may spend.
struct Effort {
  Workers& workers;
  StreamKey key;
  /// The half-width to reach, as a share of the estimate.
  double precision;
  Probability confidence;
  /// The most work to spend, counted in visits to an arc. Counting work in place of time keeps
  /// results repeatable.
  double budget;
  /// The time limit, for machines so slow that the budget outlasts it.
  Timer clock = Timer(workers);
  Seconds max_time = Seconds::max();
  OnRound on_round = {};
  /// The time that earlier figures have used of `max_time`.
  Seconds used_before{0};
  /// When, by the clock, even the work under way is dropped.
  Seconds cutoff = Seconds::max();

  /// The work of drawing one failure, in the unit of `budget`.
  static constexpr double draw_cost = 20;
  /// How long work may go on after its time, or after an interrupt.
  static constexpr Seconds grace{0.4};

  [[nodiscard]] bool reached(const Estimate& estimate) const {
    return estimate.low == estimate.high || estimate.relative_width() <= precision;
  }
  [[nodiscard]] bool overdue() const { return workers.interrupted() || clock.elapsed() > max_time; }

  /// Limits for use within a step of Workers. The soft one stops optional work at `max_time`, and
  /// the hard one stops all other work at `cutoff`.
  [[nodiscard]] TimeLimit soft_limit() const {
    return TimeLimit([this] { return overdue(); });
  }
  [[nodiscard]] TimeLimit hard_limit() const {
    return TimeLimit(
        [this] { return clock.elapsed() > cutoff || workers.since_interrupt() > grace; });
  }

  /// Tells the listener the estimate after so much work, and the time left if the half-width falls
  /// as 1 / sqrt(work).
  void report(const Estimate& estimate, double work) const {
    if (on_round && work > 0) {
      const double growth =
          std::fmin(std::pow(estimate.relative_width() / precision, 2), budget / work);
      on_round({estimate, std::max(growth - 1, 0.0) * (clock.elapsed() - used_before)});
    }
  }
};

/// A Monte Carlo estimate of one figure.
struct Simulated {
  Estimate estimate;
  /// The estimate with its interval at `checking_confidence`, for the cross-check.
  Estimate for_checks;
  /// The number of network states that were evaluated.
  double trials = 0;
};

}  // namespace fddisim::reliability
