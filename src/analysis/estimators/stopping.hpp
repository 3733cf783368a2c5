#pragma once

#include <cstddef>
#include <vector>

#include "analysis/estimators/job.hpp"

// When to stop, and how large to make the next round. Every estimator follows these rules.

namespace fddisim {

/// The longest upper arm with which a share of this value is safely below the floor. A run looks
/// many times, so it asks for a third of the room that is there.
constexpr double arm_below_floor(double floor, double value) { return (floor - value) / 3; }

/// The state of a job's targets after a round.
struct Standing {
  /// `estimates` has the job's targets in order, once for each rate.
  Standing(const Job& job, std::vector<Ratio> estimates);

  std::vector<Ratio> targets;
  /// For each, the longest upper arm that ends the work on it.
  std::vector<double> arms_wanted;
  std::size_t least_precise = 0;
  /// Its width over the width asked for; infinite if it has seen nothing. A negligible target
  /// needs no precision.
  double shortfall = 0;
  /// The same if negligible misses did need it.
  double shortfall_below_floor = 0;
};

/// The floor that applies to a target now; 0 if none does.
double floor_of(const Job& job, MeasureId id);

/// Whether a job that has measured so many passes is done, and if so how it has ended. The job's
/// listener hears how it stands.
enum class Verdict { go_on, converged, negligible, gave_up };
Verdict judge(const Job& job, const Standing& standing, Passes passes);

/// The nominal cost that a job may spend on estimating misses that it knows to be negligible. An
/// estimate says more than a bound, so it is made where it comes cheap, or where a method is named.
Seconds budget_below_floor(const Job& job);

/// A round adds from an eighth to three times of the work so far. The upper limit keeps a poor
/// early variance from committing much; the lower keeps a run from stopping at its first lucky dip.
double next_round(double so_far, double wanted_in_all);

/// The fewest passes that meet the rarest kind of frame or switch-over often enough to be trusted.
double least_passes(const Subject& subject);

}  // namespace fddisim
