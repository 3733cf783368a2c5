#pragma once

#include <cstddef>
#include <vector>

#include "analysis/sampling/job.hpp"
#include "analysis/splitting/task.hpp"

namespace fddisim {

/// How a task's rings are run and cut. It follows from their description alone.
struct SplittingPlan {
  /// The sources of one flow, or of the task's flows.
  struct Group {
    std::vector<std::size_t> feeds;
    /// The messages and bursts that start per second, over all sources of the group.
    double rate = 0;
    /// Whether the sources are periodic, and a miss needs many of them at once.
    bool crowding = false;

    /// Whether the arrivals that lead to a miss are too unlikely in a step to be left to chance.
    [[nodiscard]] bool needs_branches(Seconds step_length) const {
      // Arrivals per step. A higher limit spends more copies on arrivals that would come anyway.
      constexpr double sporadic_arrivals = 0.08;
      return rate * in_seconds(step_length) < (crowding ? 1 : sporadic_arrivals);
    }
  };

  SplittingPlan(const Job& job, SplittingTask described);

  const Job* job;
  SplittingTask task;
  /// The least time between two cuts.
  Ticks step;
  /// How long a plain ring runs before its first cut.
  Ticks warmup;
  /// Copies can draw a random phase again only until its source has been seen. So a plain ring
  /// gets new phases after every few cuts, and then runs this long; 0 if it has none.
  Ticks rephasing{0};
  /// The time that plain rings must cover to show what copies cannot draw again.
  Seconds least_time;
  /// The sources of the task's flows, and their frames per second.
  double source_count = 0;
  double frame_rate = 0;
  /// The groups that need branches in the shortest step.
  std::vector<Group> groups;
  Probe probe;
};

/// Whether some source with a random phase has mostly sent again by the time that a ring with new
/// phases has settled. Copies then cannot steer its phase.
bool has_unsteered_phases(const SimulationModel& model);

}  // namespace fddisim
