#pragma once

#include <string>

#include "analysis/estimators/job.hpp"
#include "analysis/statistics/sample.hpp"

namespace fddisim {

/// The samples that show whether a loss is forgotten by the end of the affected period.
struct FadeEvidence {
  const Sample& affected;
  const Sample& last_fifth;
  const Sample& error_free;
};

/// The fade-out check. It fails if a mean wait or a miss share in the last fifth of the affected
/// period differs from the error-free one, beyond doubt, by too much.
///
/// Of what a loss adds over the whole period, 2 % may always be left. Up to 25 % may be left if
/// that much, over the share `affected_weight` of all passes, would move the estimate by less than
/// `precision`. The real bias is smaller, as what one batch leaves over is tallied in the next.
bool faded(const Subject& subject, const FadeEvidence& evidence, double affected_weight,
           double precision);

/// What to tell the user when it has failed.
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

/// What the ring's scales suggest, without a run.
Passes guess_affected_period(const Subject& subject);

/// Whether it is certain that the check fails: one loss in each period would overload the ring, so
/// a period is too short to work off a loss.
bool cannot_fade(const Subject& subject, Passes affected);

}  // namespace fddisim
