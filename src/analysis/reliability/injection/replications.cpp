#include "analysis/reliability/injection/replications.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/estimators/findings.hpp"

namespace fddisim::reliability {

std::optional<Simulated> Replications::estimate(const Effort& effort) const {
  const std::array<Measure, 1> measures = {{{{0}, {1}, unseen.has_value()}}};
  Sample sample;
  const auto at = [&](Probability confidence) {
    const double burst = unseen.value_or(0);
    const std::array<Stratum, 1> strata = {{{&sample, 1, burst}}};
    Estimate estimate = estimate_ratio(strata, 0, measures[0], confidence).estimate;
    if (unseen) {
      // So many such events could be due without one having come.
      const double due = -std::log((1 - confidence.value()) / 2);
      const double hidden =
          due * burst / (static_cast<double>(sample.batches()) * sample.means(0).denominator);
      estimate.low = std::max(estimate.low - hidden, 0.0);
      estimate.high = std::min(estimate.high + hidden, 1.0);
    }
    return estimate;
  };

  double work = 0;
  double trials = 0;
  bool complete = true;
  const auto merge = [&](std::size_t /*unit*/, const std::optional<Histories>& histories) {
    complete = complete && histories;
    if (complete) {
      Tally totals(2, network::copy_count);
      std::ranges::copy(histories->numerators, totals[0].begin());
      std::ranges::copy(histories->denominators, totals[1].begin());
      sample.add_rings(totals, 1, measures);
      work += histories->work;
      trials += histories->trials;
    }
  };
  for (std::size_t done = 0, calls = first_calls;; calls = done) {
    effort.run_units(
        calls,
        [&](std::size_t unit) {
          Random random(effort.key / (done + unit));
          return run(random);
        },
        merge);
    done += calls;
    if (!complete) {
      return {};
    }
    if (effort.reached(at(effort.confidence)) || 2 * work > effort.budget || effort.overdue()) {
      return Simulated{at(effort.confidence), at(checking_confidence), trials};
    }
  }
}

}  // namespace fddisim::reliability
