#pragma once

#include <string>

#include "analysis/sampling/job.hpp"
#include "analysis/statistics/sample.hpp"

namespace fddisim {

/// The search for an affected period ends at this share of the job's time, to leave time to
/// measure.
inline constexpr double period_search_share = 0.5;

/// The samples that show whether a loss is forgotten by the end of the affected period.
struct FadeEvidence {
  const Sample& affected;
  const Sample& last_fifth;
  const Sample& error_free;
};

/// The fade-out check. It fails if a mean wait or a miss share in the last fifth of the affected
/// period differs from the error-free one, significantly and by too much.
///
/// The last fifth may always show 2 % of what a loss adds over the whole period. It may show up to
/// 25 % if that much, over the share `affected_weight` of all passes, would move the estimate by
/// less than `precision`. The real bias is smaller, as what one batch leaves over is tallied in the
/// next.
bool faded(const SimulationModel& model, const FadeEvidence& evidence, double affected_weight,
           double precision);

/// The warning for a failed fade-out check.
std::string fade_out_warning(Passes affected);

struct AffectedPeriod {
  Passes passes;
  /// False if the pilot run reached its limit first.
  bool found;
};

/// Chooses the affected period by pilot runs, doubling it until a loss fades out. It then adds a
/// margin, and the longest deadline, since a frame is sent that long after the trouble that made
/// it miss. The result is at most `limit`, unless that is less than five rotations.
AffectedPeriod find_affected_period(Job& job, double limit);

/// The affected period that the ring's scales suggest, without a pilot run.
Passes guess_affected_period(const SimulationModel& model);

/// Whether it is certain that the check fails: one loss in each period would overload the ring, so
/// a period is too short to work off a loss.
bool cannot_fade(const SimulationModel& model, Passes affected);

}  // namespace fddisim
