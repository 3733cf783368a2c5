#include "analysis/reliability/monte_carlo/proportion.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>

namespace fddisim::reliability {
namespace {

using QuickQuantiles = boost::math::policies::policy<boost::math::policies::promote_double<false>,
                                                     boost::math::policies::digits10<8>>;

/// The strata whose rarer outcome is the same: hits, or misses.
class RareOutcomes {
 public:
  /// `tail` is the chance that may lie beyond each limit.
  explicit RareOutcomes(double tail) : tail_(tail) {}

  void add(double weight, double rare, double count) {
    const double common = count - rare;
    const double share = rare / std::max(count, 1.0);
    const double fewer =
        rare > 0 ? share - boost::math::ibeta_inv(rare, common + 1, tail_, QuickQuantiles()) : 0;
    const double more =
        common > 0 ? boost::math::ibetac_inv(rare + 1, common, tail_, QuickQuantiles()) - share : 1;
    sum_ += weight * share;
    error_.add({weight * fewer, weight * more,
                weight * std::sqrt(share * (1 - share) / std::max(count, 1.0))});
  }

  /// The error of the weighted sum of the rare outcomes' shares.
  ///
  /// Squares alone would put the lower limit too high. If m strata have one hit each, of weight a,
  /// they take at most a sqrt(m) off the sum a m, though all m hits may be luck. So the limit is at
  /// most the quantile of the gamma distribution with the sum's mean and variance.
  [[nodiscard]] CombinedError error() const {
    // With a larger shape the sum is as good as normal, and the squares hold.
    constexpr double normal_shape = 1e4;
    CombinedError error = error_;
    const double shape =
        error.standard_error > 0 ? std::pow(sum_ / error.standard_error, 2) : normal_shape;
    if (shape < normal_shape) {
      const double low = boost::math::gamma_p_inv(shape, tail_, QuickQuantiles()) / shape;
      error.below = std::max(error.below, sum_ * (1 - low));
    }
    return error;
  }

 private:
  double tail_;
  double sum_ = 0;
  CombinedError error_;
};

/// How far the true sum may lie below the estimate (`side` = 1) or above it (`side` = -1), but for
/// a chance of `tail`.
///
/// A trial X, which is 0 or 1, has the weight a = weight / count, the mean p and the guess c. For a
/// tilt t, the factor 1 + t a (X - c) has a mean of at most exp(t a (p - c)). By Markov's
/// inequality, then, if no factor can be negative,
///
///     sum of log(1 + t a (X - c))  <  t (sum of a (p - c)) + log(1 / tail),
///
/// with both sums over all trials. That bounds the sum of a p from below if t > 0, and from above
/// if t < 0. A heavy hit counts only by its logarithm, and the heaviest possible one limits a
/// negative t even if none was seen. The tilts are fixed beforehand, and share the tail equally.
double chernoff_distance(std::span<const WeightedHits> strata, double side, double tail) {
  // The tilts double, from one that suits 1e11 trials to one that suits trials 1e4 times lighter
  // than the heaviest. Doubling costs at most 6 % in width.
  constexpr int tilts = 32;
  constexpr int least_exponent = -16;
  // The largest t a that a hit can bear on the upper side. At 1, its factor would be 0.
  constexpr double steepest = 0.9;
  double heaviest = 0;
  double untried = 0;
  double at_most = 0;
  for (const auto& [weight, trials, guess] : strata) {
    if (trials.count > 0) {
      heaviest = std::max(heaviest, weight / trials.count);
      at_most += weight * (side > 0 ? trials.share() : 1 - trials.share());
    } else if (side < 0) {
      untried += weight;
    }
  }
  for (int step = 0; step < tilts && heaviest > 0; ++step) {
    const double tilt = std::ldexp(steepest, least_exponent + step);
    double loss = std::log(tilts / tail);
    for (const auto& [weight, trials, guess] : strata) {
      const double stake = trials.count > 0 ? side * tilt * (weight / trials.count / heaviest) : 0;
      const double on_hit = stake * (1 - guess);
      const double on_miss = -stake * guess;
      if (std::min(on_hit, on_miss) <= -1) {
        return untried + at_most;
      }
      loss += trials.hits * (on_hit - std::log1p(on_hit)) +
              (trials.count - trials.hits) * (on_miss - std::log1p(on_miss));
    }
    at_most = std::min(at_most, heaviest * loss / tilt);
  }
  return untried + at_most;
}

/// `known` plus the weighted shares of hits, with this error.
Estimate stratified_sum(double known, std::span<const WeightedHits> strata,
                        const CombinedError& error) {
  double sum = known;
  for (const WeightedHits& stratum : strata) {
    sum += stratum.weight * stratum.trials.share();
  }
  // The weights are themselves rounded, which shows where enumeration leaves little else in doubt.
  const double rounding = sum < 1 || !strata.empty() ? 1e-11 * sum : 0;
  Estimate total = error.around(std::min(sum, 1.0));
  total.low = std::max(total.low - rounding, 0.0);
  total.high = std::min(total.high + rounding, 1.0);
  return total;
}

}  // namespace

Estimate weighted_proportion(double known, std::span<const WeightedHits> strata,
                             Probability confidence) {
  const double tail = (1 - confidence.value()) / 2;
  // The half-widths are found for the rarer outcome, which keeps their digits.
  RareOutcomes hits(tail);
  RareOutcomes misses(tail);
  for (const auto& [weight, trials, guess] : strata) {
    const double missed = trials.count - trials.hits;
    (trials.hits <= missed ? hits : misses)
        .add(weight, std::min(trials.hits, missed), trials.count);
  }
  CombinedError error = misses.error();
  std::swap(error.below, error.above);
  error.add(hits.error());
  return stratified_sum(known, strata, error);
}

Estimate bounded_proportion(double known, std::span<const WeightedHits> strata,
                            Probability confidence) {
  const double tail = (1 - confidence.value()) / 2;
  return stratified_sum(known, strata,
                        {chernoff_distance(strata, 1, tail), chernoff_distance(strata, -1, tail),
                         weighted_proportion(known, strata, confidence).standard_error});
}

}  // namespace fddisim::reliability
