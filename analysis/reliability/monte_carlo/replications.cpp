#include "analysis/reliability/monte_carlo/replications.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/estimators/findings.hpp"

namespace fddisim::reliability {
namespace {

/// Histories are skewed, so that an interval needs a few hundred of them.
constexpr std::int64_t least_histories = 256;

/// The totals of one or more calls of Replications::run.
struct Replicated {
  Sample sample;
  double work = 0;
  double trials = 0;
  bool complete = true;
  bool in_time = true;

  Replicated& operator+=(const Replicated& other) {
    sample += other.sample;
    work += other.work;
    trials += other.trials;
    complete = complete && other.complete;
    in_time = in_time && other.in_time;
    return *this;
  }
};

Replicated replicated(const std::optional<Histories>& histories,
                      std::span<const Measure> measures) {
  if (!histories) {
    return {.sample = {}, .complete = false};
  }
  Tally totals(2, network::copy_count);
  std::ranges::copy(histories->numerators, totals[0].begin());
  std::ranges::copy(histories->denominators, totals[1].begin());
  Replicated own{{}, histories->work, histories->trials};
  own.sample.add_rings(totals, 1, measures);
  return own;
}

}  // namespace

std::optional<Simulated> Replications::estimate(const Effort& effort) const {
  const std::array<Measure, 1> measures = {{{{0}, {1}, unseen.has_value()}}};
  Replicated all;
  const Sample& sample = all.sample;
  const auto at = [&](Probability confidence) {
    const double burst = unseen.value_or(0);
    const std::array<Stratum, 1> strata = {{{&sample, 1, burst}}};
    Estimate estimate = estimate_ratio(strata, 0, measures[0], confidence).estimate;
    if (unseen) {
      // So many unseen events could be expected without one having come: exp(-due) is the tail
      // probability.
      const double due = -std::log((1 - confidence.value()) / 2);
      const double hidden =
          due * burst / (static_cast<double>(sample.batches()) * sample.means(0).denominator);
      estimate.low = std::max(estimate.low - hidden, 0.0);
      estimate.high = std::min(estimate.high + hidden, 1.0);
    }
    return estimate;
  };

  std::optional<Simulated> so_far;
  for (std::int64_t done = 0, calls = static_cast<std::int64_t>(first_calls);; calls = done) {
    const auto call = [&](WorkUnit unit) {
      Random random(effort.key / (done + unit.number));
      Replicated own;
      own.in_time = in_time([&] { own = replicated(run(random, effort.hard_limit()), measures); });
      return own;
    };
    all += effort.workers.run({effort.key, {calls}, [&] { return effort.overdue(); }}, call).at(0);
    done += calls;
    if (!all.complete || (effort.overdue() && sample.batches() < least_histories)) {
      return {};
    }
    // The long histories are the ones that get cut off, so the rest of their round would be biased.
    if (!all.in_time) {
      return so_far;
    }
    const Estimate found = at(effort.confidence);
    so_far = {found, at(checking_confidence), all.trials};
    effort.report(found, all.work);
    if (effort.reached(found) || 2 * all.work > effort.budget || effort.overdue()) {
      return so_far;
    }
  }
}

}  // namespace fddisim::reliability
