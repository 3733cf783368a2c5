#pragma once

#include <span>
#include <vector>

#include "analysis/statistics/estimate.hpp"
#include "analysis/statistics/sample.hpp"
#include "sim/probability.hpp"

namespace fddisim {

/// A stratum: a part of a ring's life that is sampled on its own.
struct Stratum {
  const Sample* sample;
  /// Batches of this stratum per token pass of the real ring.
  double weight;
  /// For a share: how many hits could come at once, in an event that the sample has not seen.
  double burst = 1;
  /// What unseen events could add to the numerator of a batch, beyond `burst`.
  double hidden = 0;
  /// Leaves the stratum out of the numerator, to find what the others add to a ratio.
  bool denominator_only = false;
  /// An upper limit on what a batch adds to the numerator beyond its tally. It is added to the
  /// upper confidence limit in full, not in quadrature.
  double bound = 0;
};

/// A measure, estimated from strata.
struct Ratio {
  /// What one stratum adds to the estimate, in its units.
  struct Part {
    /// The stratum's term. The interval is not clamped, and leaves out Stratum::bound.
    Estimate estimate;
    /// The part of the upper half-width that is due to having few hits. It falls as 1 / batches.
    double allowance;
    /// Student's quantile times the standard error. It falls as 1 / sqrt(batches).
    double noise;
    /// How many independent hits of equal size would give the same precision.
    double hits;
  };

  Estimate estimate;
  /// The mean of the denominator for one token pass.
  double denominator;
  std::vector<Part> parts;
  /// The standard error of the estimate's variance, as a share of that variance.
  double variance_error = NAN;
};

/// The standard error of a sample variance, as a share of it. The sample is of a count that comes
/// in bursts, and is worth `hits` hits of equal size.
double error_of_variance(double degrees_of_freedom, double hits);

/// The factor within which a figure lies, given the standard error of its logarithm.
double factor_for(double log_error, Probability confidence);

/// The quantile of Student's t for a two-sided interval.
double student_quantile(double degrees_of_freedom, Probability confidence);

/// The upper confidence limit of the mean numerator of a batch. The numerator must be a count that
/// comes in bursts, and must not be 0.
double upper_limit(const Sample& sample, MeasureId id, Probability confidence);

/// The stratified ratio estimator behind every method: R = sum(w x) / sum(w y), where w is a
/// stratum's weight, and x and y are its mean numerator and denominator per batch.
///
/// Each stratum gets an interval of its own, and the half-widths are combined as the root of the
/// sum of their squares. For a share it is the score interval of a count that comes in bursts. With
/// many hits that is the usual normal interval; with few it is skewed upward, and with none it is
/// still an upper bound.
Ratio estimate_ratio(std::span<const Stratum> strata, MeasureId id, const Measure& measure,
                     Probability confidence);

/// Applies `estimate_ratio` to a single sample. See Stratum for `burst`.
Estimate estimate_alone(const Sample& sample, MeasureId id, const Measure& measure,
                        Probability confidence, double burst = 1);

}  // namespace fddisim
