#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "analysis/statistics/sample.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// A figure with its confidence interval. The value is NaN if nothing was there to measure.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
  double standard_error = 0;

  /// The longer arm of the interval.
  [[nodiscard]] double arm() const { return std::max(high - value, value - low); }
  /// That, as a share of the value; infinite for a value of 0.
  [[nodiscard]] double relative_width() const;
  [[nodiscard]] Estimate scaled(double factor) const {
    return {value * factor, low * factor, high * factor, standard_error * factor};
  }
};

/// Of independent estimates.
Estimate sum_of(std::span<const Estimate> terms);

/// One part of the life of a ring, sampled on its own.
struct Stratum {
  const Sample* sample;
  /// How many of its batches the real ring has for each token pass.
  double weight;
  /// For a share: how many hits could come at once, in an event that the sample has not seen.
  double burst = 1;
  /// What such events could add to the numerator of a batch, beyond that.
  double hidden = 0;
  /// Leaves the stratum out of the numerator, to find what the others add to a ratio.
  bool denominator_only = false;
  /// An upper limit of what a batch adds to the numerator beyond its tally. It adds to the upper
  /// arm in full.
  double bound = 0;
};

/// A measure, estimated from strata.
struct Ratio {
  /// What one stratum adds to the estimate, in its units.
  struct Part {
    Estimate estimate;
    /// How much of the upper arm of the interval is there because hits are few. It shrinks with
    /// the number of batches; the rest shrinks with its square root.
    double allowance;
    /// The rest of that arm.
    double noise;
    /// How many independent hits of equal size would give the same precision.
    double hits;
  };

  Estimate estimate;
  /// The mean of the denominator for one token pass.
  double denominator;
  std::vector<Part> parts;
};

/// Of the mean numerator of a batch, where that is a count that comes in bursts and is not 0.
double upper_limit(const Sample& sample, MeasureId id, Probability confidence);

/// The ratio estimator behind every method: the weighted numerators over the weighted denominators.
///
/// Each stratum gets an interval of its own, and their arms add in squares. For a share it is the
/// score interval of a count that comes in bursts. With many hits that is the usual normal
/// interval; with few it leans upward, and with none it is still an upper bound.
Ratio estimate_ratio(std::span<const Stratum> strata, MeasureId id, const Measure& measure,
                     Probability confidence);

}  // namespace fddisim
