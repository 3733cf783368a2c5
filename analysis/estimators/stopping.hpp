#pragma once

#include <cstddef>
#include <vector>

#include "analysis/sampling/job.hpp"

// When to stop, and how large to make the next round. Every estimator follows these rules.

namespace fddisim {

/// The largest upper half-width at which a share of this value is safely below the floor. A run
/// tests this after every round, so it asks for a third of the distance to the floor.
constexpr double half_width_below_floor(double floor, double value) { return (floor - value) / 3; }

/// The state of a job's targets after a round.
struct TargetStatus {
  /// `estimates` has the job's targets in order, once for each rate.
  TargetStatus(const Job& job, std::vector<Ratio> estimates);

  std::vector<Ratio> targets;
  /// For each target, the upper half-width at which work on it ends.
  std::vector<double> half_widths_wanted;
  std::size_t least_precise = 0;
  /// The relative width of the least precise target over the precision asked for; infinite if it
  /// has seen nothing. Negligible targets are left out. In a run that stops on its verdicts, a
  /// target with a requirement is measured against the width that its verdict needs.
  double shortfall = 0;
  /// The shortfall if a target needs only its verdict or its precision, whichever is nearer.
  double shortfall_of_answer = 0;
  /// The shortfall from the precision alone, with negligible misses included.
  double shortfall_below_floor = 0;
};

/// The floor that applies to a target now; 0 if none does.
double floor_of(const Job& job, MeasureId id);

/// Whether a job goes on, or else how it has ended.
/// `answered` means that what lacks precision is negligible, or has its verdict.
enum class Stop { go_on, converged, answered, gave_up };

/// Decides on a job that has measured `passes` passes, and reports its progress to its listener.
Stop when_to_stop(const Job& job, const TargetStatus& status, Passes passes);

/// The nominal cost that a job may spend on estimating misses that it knows to be negligible. An
/// estimate says more than a bound, so it is made where it comes cheap, or where a method is named.
Seconds budget_below_floor(const Job& job);

/// The size of the next round: from an eighth to three times the work so far. The upper limit keeps
/// a poor early variance from committing much; the lower keeps a run from stopping at its first
/// lucky dip.
double next_round(double so_far, double wanted_in_all);

/// The fewest passes to trust: enough to meet the rarest kind of frame or switch-over 100 times.
double least_passes(const SimulationModel& model);

}  // namespace fddisim
