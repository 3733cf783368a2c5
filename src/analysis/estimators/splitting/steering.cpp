#include "analysis/estimators/splitting/steering.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace fddisim {
namespace {

constexpr int pilot_copies = 12;
constexpr double levels_per_step = 0.75;

Ticks deadline_of(const SplitMiss& split) { return split.miss.deadline; }

Ticks longest_deadline(const SplittingTask& task) {
  return deadline_of(std::ranges::max(task.misses, {}, deadline_of));
}

int deepest_stratum(const SplittingTask& task) {
  return std::ranges::max(task.misses, {}, &SplitMiss::most_losses).most_losses;
}

/// A queue that reaches a long deadline has grown about as fast as it would otherwise shrink. Three
/// times that long covers all but a few in a thousand of such climbs. The episodes of interest must
/// also have had time to run their course.
double warmup_passes(const Subject& subject, const SplittingTask& task) {
  const Scales& scales = subject.scales;
  const double climb = longest_deadline(task) / scales.pass_time / scales.spare;
  const int deepest = deepest_stratum(task);
  const int periods = deepest == 0 ? 0 : (deepest >= task.last_stratum ? 1 : deepest + 1);
  return std::max(3 * climb + scales.relaxation,
                  periods * static_cast<double>(task.law.affected()));
}

}  // namespace

Steering::Steering(const Subject& subject, const SplittingTask& task)
    : flow(task.misses.front().miss.flow),
      first_miss(std::ranges::min(task.misses, {}, deadline_of).miss.column),
      cells(longest_deadline(task), subject.scales.wait_decay),
      copies_per_bin(pilot_copies),
      step(std::max(levels_per_step * cells.narrowest_level(), subject.scales.pass_time)),
      step_passes(step / subject.scales.pass_time),
      law(deepest_stratum(task) > 0 ? task.law : EpisodeLaw(Probability{}, task.law.affected())),
      most_losses(deepest_stratum(task) < task.last_stratum ? deepest_stratum(task)
                                                            : std::numeric_limits<int>::max()),
      warmup(std::llround(std::min(std::ceil(warmup_passes(subject, task) / step_passes), 1e15))),
      move_cost(step_passes * subject.costs.pass + subject.costs.advance +
                subject.costs.resampling) {}

}  // namespace fddisim
