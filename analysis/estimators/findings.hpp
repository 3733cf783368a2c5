#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "analysis/sampling/settings.hpp"
#include "analysis/statistics/ratio.hpp"

namespace fddisim {

/// How Injection Simulation's effort is best split, and what it gains over direct simulation.
struct Gain {
  /// The best share of affected batches, before it is clamped.
  double optimal_allocation;
  /// The speed-up by the published formula: at the allocation that was run, and at the best one.
  double speedup;
  double optimal_speedup;
  /// How far the intervals of those two reach, as factors; NaN if that is not known.
  double speedup_factor = NAN;
  double optimal_speedup_factor = NAN;

  [[nodiscard]] Estimate speedup_estimate() const { return within_factor(speedup, speedup_factor); }
  [[nodiscard]] Estimate optimal_speedup_estimate() const {
    return within_factor(optimal_speedup, optimal_speedup_factor);
  }
};

/// A direct run, sorted into affected and error-free passes and compared with the two streams of
/// Injection Simulation.
struct Validation {
  Estimate affected;
  Estimate error_free;
  bool agrees;
};

/// What Injection Simulation did. The figures are those of one measure: the least precise target.
struct InjectionReport {
  MeasureId measure;
  Passes affected_passes;
  bool faded;
  std::int64_t batches;
  /// The share of the batches that were affected.
  double allocation;
  Gain gain;
  Estimate affected;
  Estimate error_free;
  Estimate last_fifth;
  std::optional<Validation> validation;
};

/// The episodes with a number of losses; with 0 losses, the passes outside episodes.
struct StratumReport {
  int losses;
  bool or_more;
  /// Episodes per token pass; for 0 losses, the share of all passes.
  double weight;
  /// Episodes run; for 0 losses, passes.
  std::int64_t batches;
  Passes passes;
};

struct StrataReport {
  Passes affected_passes;
  bool faded;
  std::vector<StratumReport> strata;
};

struct SplittingReport {
  std::int64_t ensembles;
  Passes passes;
};

/// What episodes with a number of losses add to a miss probability.
struct LossShare {
  int losses;
  bool or_more;
  /// Estimated by splitting.
  bool split;
  Estimate estimate;
};

struct Extrapolation {
  Probability token_loss;
  Estimate estimate;
  std::optional<Gain> gain;
};

/// All that is known of one measure.
struct Finding {
  Estimate estimate;
  /// The estimate at `checking_confidence`.
  Estimate for_checks;
  /// The estimate at `checking_confidence` for the ring without losses, if the method ran it.
  std::optional<Estimate> error_free_for_checks = {};
  /// Only targets have extrapolations and causes.
  std::vector<Extrapolation> extrapolated = {};
  std::vector<LossShare> causes = {};
  /// See Ratio::variance_error.
  double variance_error = NAN;
};

/// A correct run misses an exact value at this confidence about once in a million.
inline constexpr Probability checking_confidence{1 - 1e-6};

/// What an estimator found at one point.
struct Findings {
  /// The method that ran; never `automatic`.
  Method method = Method::direct;
  /// Why that method ran, if the choice was automatic.
  std::string reason;
  /// Indexed by MeasureId.
  std::vector<Finding> measures;
  /// The precision was reached, or the passes were run and every target is known within 100 %.
  bool converged = false;
  /// Every target has converged, is negligible, or has its verdict.
  bool answered = false;
  /// False if the method's own assumptions failed, so that no cross-check of its total is fair.
  bool sound = true;
  /// The passes that the estimates rest on.
  Passes passes = 0;
  /// The losses expected in `passes`, if their number or their outages were left to chance.
  std::optional<double> chance_losses;
  std::optional<InjectionReport> injection;
  std::optional<StrataReport> strata;
  std::optional<SplittingReport> splitting;
  std::vector<std::string> warnings;
};

}  // namespace fddisim
