#pragma once

#include <cstddef>
#include <vector>

#include "analysis/estimators/job.hpp"

// When to stop, and how large to make the next round. Every estimator follows these rules.

namespace fddisim {

/// The longest upper arm that the settings accept for an interval around `value`.
double arm_wanted(const Settings& settings, double value);

/// The state of a job's targets after a round.
struct Standing {
  Standing(const Job& job, std::vector<Ratio> estimates);

  std::vector<Ratio> targets;
  std::size_t least_precise = 0;
  /// Its width over the width asked for; infinite if it has seen nothing.
  double shortfall = 0;
};

/// Whether a job that has measured so many passes is done, and if so whether it has converged.
/// The job's listener hears how it stands.
enum class Verdict { go_on, converged, gave_up };
Verdict judge(const Job& job, const Standing& standing, Passes passes);

/// A round adds from an eighth to three times of the work so far. The upper limit keeps a poor
/// early variance from committing much; the lower keeps a run from stopping at its first lucky dip.
double next_round(double so_far, double wanted_in_all);

/// The fewest passes that meet the rarest kind of frame or switch-over often enough to be trusted.
double least_passes(const Subject& subject);

}  // namespace fddisim
