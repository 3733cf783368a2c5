#include "analysis/statistics/ratio.hpp"

#include <algorithm>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>
#include <limits>

namespace fddisim {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

double student_quantile(double degrees_of_freedom, Probability confidence) {
  const boost::math::students_t student(std::min(degrees_of_freedom, 1e6));
  return quantile(complement(student, (1 - confidence.value()) / 2));
}

/// `scale` turns a mean for one batch into units of the ratio.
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
  // The size of a typical burst: the variance over the mean, after one imagined burst more.
  // For a count, a single event is imagined, and only if no stratum has seen any.
  const double hits = measure.share || measure.bursts ? stratum.burst : (ratio == 0 ? 1 : 0);
  const double imagined = scale * hits / static_cast<double>(sample.batches());
  const double own_variance = scale * scale * sample.spread(id, 0).variance;
  const auto burst_with = [&](double extra) {
    return (measure.share || measure.count) && value + extra > 0
               ? (std::min(variance, own_variance) + extra * extra) / (value + extra)
               : 0;
  };
  const double burst = burst_with(imagined);
  const double lean = quantile * quantile * burst / 2;
  // A burst that may have been missed is no reason to trust a small value more.
  const double low_lean = std::min(lean, quantile * quantile * burst_with(0) / 2);
  const double noise = quantile * std::sqrt(variance);
  const double hidden = scale * stratum.hidden;
  return {{value, value + low_lean - std::hypot(noise, low_lean),
           value + lean + std::hypot(noise, lean) + hidden, std::sqrt(variance)},
          2 * lean + hidden,
          noise,
          value > 0 && burst > 0 ? value / burst : 0};
}

}  // namespace

double Estimate::relative_width() const { return value > 0 ? arm() / value : infinity; }

Estimate sum_of(std::span<const Estimate> terms) {
  Estimate sum;
  double below = 0;
  double above = 0;
  for (const Estimate& term : terms) {
    sum.value += term.value;
    sum.standard_error = std::hypot(sum.standard_error, term.standard_error);
    below = std::hypot(below, term.value - term.low);
    above = std::hypot(above, term.high - term.value);
  }
  return {sum.value, sum.value - below, sum.value + above, sum.standard_error};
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
  double below = 0;
  double above = 0;
  double unseen = 0;
  double bounds = 0;
  for (const Stratum& stratum : strata) {
    Ratio::Part part =
        estimate_part(stratum, id, measure, value, stratum.weight / denominator, confidence);
    Estimate& own = part.estimate;
    below = std::hypot(below, own.value - own.low);
    above = std::hypot(above, own.high - own.value);
    ratio.estimate.standard_error = std::hypot(ratio.estimate.standard_error, own.standard_error);
    const double bound =
        stratum.denominator_only ? 0 : stratum.weight * stratum.bound / denominator;
    bounds += bound;
    part.allowance += bound;
    own.low = std::max(own.low, 0.0);
    own.high = std::min(own.high + bound, ceiling);
    if (stratum.sample->batches() > 0) {
      unseen += stratum.weight * stratum.burst / static_cast<double>(stratum.sample->batches());
    }
    ratio.parts.push_back(part);
  }
  if (!measure.share && !measure.count && value == 0) {
    above = infinity;  // nothing was seen, and nothing says how large it would be
  }
  if (measure.share && value == 1) {
    // Everything was a hit, so the rare thing is the opposite.
    below = std::max(below, -std::log((1 - confidence.value()) / 2) * unseen / denominator);
  }
  ratio.estimate.low = std::max(value - below, 0.0);
  ratio.estimate.high = std::min(value + above + bounds, ceiling);
  return ratio;
}

}  // namespace fddisim
