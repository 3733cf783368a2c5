#include "analysis/statistics/ratio.hpp"

#include <algorithm>
#include <array>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <limits>

namespace fddisim {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// One stratum's term of the ratio, with its score interval. `scale` turns a mean per batch into
/// units of the ratio.
///
/// The variance V of the term v is that of the residuals x - ratio * y (the delta method). A count
/// that comes in bursts of size b has a variance of b times its mean, so at a true mean m the
/// variance would be V + b (m - v). With Student's quantile t, the limits are the roots of
///
///     (m - v)^2 = t^2 (V + b (m - v)),
///
/// which are m = v + c +- sqrt(t^2 V + c^2), with the skew correction c = t^2 b / 2.
Ratio::Part estimate_part(const Stratum& stratum, MeasureId id, const Measure& measure,
                          double ratio, double scale, Probability confidence) {
  const Sample& sample = *stratum.sample;
  const double value = scale * sample.means(id).numerator;
  const auto [batch_variance, degrees_of_freedom] = sample.spread(id, ratio);
  if (stratum.weight == 0 || stratum.denominator_only) {
    return {{}, 0, 0, 0};
  }
  if (degrees_of_freedom < 1) {
    return {{value, -infinity, infinity, infinity}, infinity, infinity, 0};
  }
  const double variance = scale * scale * batch_variance;
  const double quantile = student_quantile(degrees_of_freedom, confidence);
  // The burst size b is the variance over the mean, with one imagined burst added to the sample.
  // For a plain count a single event is imagined, and only if no stratum has seen any.
  const double hits = measure.share || measure.bursts ? stratum.burst : (ratio == 0 ? 1 : 0);
  const double imagined = scale * hits / static_cast<double>(sample.batches());
  const double own_variance = scale * scale * sample.spread(id, 0).variance;
  const auto burst_with = [&](double extra) {
    return (measure.share || measure.count) && value + extra > 0
               ? (std::min(variance, own_variance) + extra * extra) / (value + extra)
               : 0;
  };
  const double burst = burst_with(imagined);
  const double skew_correction = quantile * quantile * burst / 2;
  // The imagined burst must not raise the lower limit.
  const double low_skew_correction =
      std::min(skew_correction, quantile * quantile * burst_with(0) / 2);
  const double noise = quantile * std::sqrt(variance);
  const double hidden = scale * stratum.hidden;
  return {
      {value, value + low_skew_correction - std::hypot(noise, low_skew_correction),
       value + skew_correction + std::hypot(noise, skew_correction) + hidden, std::sqrt(variance)},
      2 * skew_correction + hidden,
      noise,
      value > 0 && burst > 0 ? value / burst : 0};
}

}  // namespace

double student_quantile(double degrees_of_freedom, Probability confidence) {
  const boost::math::students_t student(std::min(degrees_of_freedom, 1e6));
  return quantile(complement(student, (1 - confidence.value()) / 2));
}

// Normal values give 2 / n. Few hits add their kurtosis, which is 3 / hits for bursts whose sizes
// are exponential.
double error_of_variance(double degrees_of_freedom, double hits) {
  return std::sqrt(2 / degrees_of_freedom + (hits > 0 ? 3 / hits : 0));
}

double factor_for(double log_error, Probability confidence) {
  return std::exp(student_quantile(infinity, confidence) * log_error);
}

double upper_limit(const Sample& sample, MeasureId id, Probability confidence) {
  return estimate_part({&sample, 1, 0}, id, {{}, {}, true}, 0, 1, confidence).estimate.high;
}

Ratio estimate_ratio(std::span<const Stratum> strata, MeasureId id, const Measure& measure,
                     Probability confidence) {
  const double ceiling = measure.share ? 1 : infinity;
  double numerator = 0;
  double denominator = 0;
  for (const Stratum& stratum : strata) {
    const Sample::Means means = stratum.sample->means(id);
    numerator += stratum.denominator_only ? 0 : stratum.weight * means.numerator;
    denominator += stratum.weight * means.denominator;
  }
  if (!(denominator > 0)) {
    const Estimate unknown{std::numeric_limits<double>::quiet_NaN(), 0, ceiling, infinity};
    return {unknown, 0, std::vector<Ratio::Part>(strata.size(), {unknown, infinity, infinity, 0})};
  }

  const double value = std::min(numerator / denominator, ceiling);
  Ratio ratio{{value, 0, 0, 0}, denominator, {}};
  CombinedError error;
  double unseen = 0;
  double bounds = 0;
  double variance_error = 0;
  for (const Stratum& stratum : strata) {
    Ratio::Part part =
        estimate_part(stratum, id, measure, value, stratum.weight / denominator, confidence);
    error.add_interval(part.estimate);
    if (const double variance = std::pow(part.estimate.standard_error / value, 2); variance > 0) {
      const double degrees_of_freedom = stratum.sample->spread(id, value).degrees_of_freedom;
      variance_error =
          std::hypot(variance_error, variance * error_of_variance(degrees_of_freedom, part.hits));
    }
    const double bound =
        stratum.denominator_only ? 0 : stratum.weight * stratum.bound / denominator;
    bounds += bound;
    part.allowance += bound;
    if (stratum.sample->batches() > 0) {
      unseen += stratum.weight * stratum.burst / static_cast<double>(stratum.sample->batches());
    }
    ratio.parts.push_back(part);
  }
  if (!measure.share && !measure.count && value == 0) {
    error.above = infinity;  // nothing was seen, and nothing says how large it would be
  }
  if (measure.share && value == 1) {
    // Every frame was a hit, so the rare event is a frame that is not. After none was seen, the
    // Poisson limit on their number is -ln((1 - confidence) / 2) bursts.
    error.below =
        std::max(error.below, -std::log((1 - confidence.value()) / 2) * unseen / denominator);
  }
  ratio.estimate = error.around(value);
  ratio.variance_error = variance_error / std::pow(error.standard_error / value, 2);
  ratio.estimate.low = std::max(ratio.estimate.low, 0.0);
  ratio.estimate.high = std::min(ratio.estimate.high + bounds, ceiling);
  return ratio;
}

Estimate estimate_alone(const Sample& sample, MeasureId id, const Measure& measure,
                        Probability confidence, double burst) {
  return estimate_ratio(std::array{Stratum{&sample, 1, burst}}, id, measure, confidence).estimate;
}

}  // namespace fddisim
