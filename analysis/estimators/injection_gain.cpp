#include "analysis/estimators/injection_gain.hpp"
#include "analysis/statistics/ratio.hpp"

#include <cmath>
#include <limits>

namespace fddisim {
namespace {

// Index f is the affected stream and 0 the error-free one; w is a weight, and s the standard
// deviation of misses - ratio * frames in a batch. With a share b of affected batches, the variance
// is (w_f s_f)^2 / b + (w_0 s_0)^2 / (1 - b), which is least at b = w_f s_f / (w_f s_f + w_0 s_0).
// A direct run has the variance between the streams as well.
Gain gain_by_formula(const Moments& affected, const Moments& error_free, double affected_weight) {
  const auto square = [](double value) { return value * value; };
  const double w_f = affected_weight;
  const double w_0 = 1 - w_f;
  const double ratio = (w_f * affected.mean_x + w_0 * error_free.mean_x) /
                       (w_f * affected.mean_y + w_0 * error_free.mean_y);
  const double s_f = std::sqrt(affected.residual_variance(ratio));
  const double s_0 = std::sqrt(error_free.residual_variance(ratio));
  const double best_deviation = w_f * s_f + w_0 * s_0;
  if (!(best_deviation > 0)) {
    constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
    return {w_f, unknown, unknown};
  }

  const double shift =
      (affected.mean_x - ratio * affected.mean_y) - (error_free.mean_x - ratio * error_free.mean_y);
  const double direct_variance =
      square(best_deviation) + w_f * w_0 * (square(s_f - s_0) + square(shift));
  const double b = affected.count / (affected.count + error_free.count);
  const double variance = square(w_f * s_f) / b + square(w_0 * s_0) / (1 - b);
  return {w_f * s_f / best_deviation, direct_variance / variance,
          direct_variance / square(best_deviation)};
}

/// The moments of a stream whose variance is larger by one standard error.
Moments with_more_variance(Moments moments) {
  const double hits = moments.xx > 0 ? std::pow(moments.count * moments.mean_x, 2) / moments.xx : 0;
  const double factor = std::exp(error_of_variance(moments.count, hits));
  moments.xx *= factor;
  moments.xy *= std::sqrt(factor);
  return moments;
}

}  // namespace

// The interval is by the delta method, in the variance of each stream.
Gain injection_gain(const Moments& affected, const Moments& error_free, double affected_weight,
                    Probability confidence) {
  Gain gain = gain_by_formula(affected, error_free, affected_weight);
  const Gain one = gain_by_formula(with_more_variance(affected), error_free, affected_weight);
  const Gain other = gain_by_formula(affected, with_more_variance(error_free), affected_weight);
  const auto factor_of = [&](double Gain::*own) {
    return factor_for(std::hypot(std::log(one.*own / gain.*own), std::log(other.*own / gain.*own)),
                      confidence);
  };
  // A stream without a hit may hide any variance, so nothing can be said then.
  if (affected.xx > 0 && error_free.xx > 0) {
    gain.speedup_factor = factor_of(&Gain::speedup);
    gain.optimal_speedup_factor = factor_of(&Gain::optimal_speedup);
  }
  return gain;
}

}  // namespace fddisim
