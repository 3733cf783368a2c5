#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/sampling/simulation_model.hpp"
#include "analysis/statistics/episodes.hpp"

namespace fddisim {

/// One rare event of some alike flows, which one importance function can serve.
///
/// Each frame reaches a *level*: its delay in seconds, or the number of frames that it finds in its
/// buffer. The event is that this exceeds a deadline, or the buffer's last place.
struct SplittingTask {
  enum class Kind { late, overflow };

  Kind kind;
  std::vector<std::size_t> flows;
  /// The law by which losses are drawn. Without losses, the task covers only the passes outside
  /// episodes.
  EpisodeLaw law;
  /// The study's own chance of token loss, and then those to extrapolate to.
  std::vector<Probability> rates;
  /// The number of losses of the last stratum, which also has the episodes with more.
  int last_stratum;
  /// For each rate: a share of the frames that is too small to matter. 0 if none is.
  std::vector<double> depths;
  /// Scales the pilot runs.
  double effort = 1;
  /// Set if the event is a streak of misses of the flows' deadline with this index. The level is
  /// then Streaks::Gain::progress, in seconds. Streaks that begin with an overflow belong to the
  /// task of the overflows.
  std::optional<std::size_t> streak = {};
  /// It covers only the episodes, because another task has the passes outside them.
  bool episodes_only = false;

  /// For each of so many flows, whether it is one of `flows`.
  [[nodiscard]] std::vector<bool> selection(std::size_t count) const {
    std::vector<bool> chosen(count);
    for (const std::size_t flow : flows) {
      chosen[flow] = true;
    }
    return chosen;
  }
};

/// The tasks that together cover all misses and overflows of some flows. `pattern` gives all but
/// their kinds and flows.
std::vector<SplittingTask> tasks_for(const QueueLayout& layout, const std::vector<bool>& flows,
                                     const SplittingTask& pattern);

/// A buffer of a regular source overflows only while a frame has waited at least this long, so
/// the task for late frames covers it. Empty for all other flows.
std::optional<Ticks> wait_at_overflow(const Flow& flow);

/// The levels that a frame of the flow must exceed to count in the task, in order.
std::vector<double> thresholds_of(const Flow& flow, const SplittingTask& task);

/// The highest level that a single frame must exceed for the task. In a streak, that is the
/// deadline.
double highest_single_level(const QueueLayout& layout, const SplittingTask& task);

}  // namespace fddisim
