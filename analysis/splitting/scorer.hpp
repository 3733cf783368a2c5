#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "analysis/splitting/task.hpp"

namespace fddisim {

/// The indices of the parts of a task's tallies.
struct TaskParts {
  explicit TaskParts(const SplittingTask& task)
      : rates(task.rates.size()), strata(static_cast<std::size_t>(task.last_stratum) + 1) {}

  /// The misses and drops at a rate of token loss.
  [[nodiscard]] static std::size_t counted(std::size_t rate) { return rate; }
  /// The frames beyond the rate's bounding level, which stand in for those of higher thresholds.
  [[nodiscard]] std::size_t bounded(std::size_t rate) const { return rates + rate; }
  /// The counts at the first rate, broken down by the losses of the episode.
  [[nodiscard]] std::size_t stratum(int losses) const {
    return 2 * rates + static_cast<std::size_t>(losses);
  }
  [[nodiscard]] std::size_t count() const { return 2 * rates + strata; }

  std::size_t rates;
  std::size_t strata;
};

/// Turns the fates of frames into entries of a task's tallies.
///
/// The share of frames beyond a level can only fall as the level rises. So a threshold that is too
/// deep to matter is not climbed: it gets the count at a lower *bounding level* as an upper limit.
class Scorer {
 public:
  using Count = std::function<void(std::size_t part, Column column, double frames)>;

  /// `bounding_levels` has one for each rate, which may be infinite.
  Scorer(const QueueLayout& layout, const SplittingTask& task, std::vector<double> bounding_levels);

  /// The level that a frame reached; empty if the fate is of another flow, or says nothing of a
  /// level.
  [[nodiscard]] std::optional<double> level_of(const FrameFate& fate) const;
  /// False if the fate adds to no tally.
  [[nodiscard]] bool may_count(const FrameFate& fate) const;
  /// How much more likely the episode is at one of the rates than it was drawn; 0 if the task
  /// does not cover it.
  [[nodiscard]] double likelihood(std::size_t rate, Episode episode) const;

  void score(const FrameFate& fate, Episode episode, const Count& count) const;

 private:
  struct Watched {
    bool watched = false;
    /// The task also counts its frames that faults destroy or flush.
    bool casualties = false;
    /// The level above which its buffer can overflow, if the task covers that.
    std::optional<double> overflow;
  };

  /// Calls back with each column that the fate adds to, how much, and whether only as a bound.
  template <class Add>
  void enter(const FrameFate& fate, double bounding_level, const Add& add) const;
  /// The same, in a task for streaks.
  template <class Add>
  void enter_streak(const FrameFate& fate, double bounding_level, const Add& add) const;
  [[nodiscard]] std::size_t flow_of(const FrameFate& fate) const {
    return layout_->feeds[fate.feed].flow;
  }

  const QueueLayout* layout_;
  SplittingTask task_;
  TaskParts parts_;
  std::vector<double> bounding_levels_;
  std::vector<EpisodeLaw> laws_;
  /// Indexed by flow.
  std::vector<Watched> flows_;
  /// The lowest threshold, and the lowest level that adds to a tally.
  double least_threshold_;
  double least_level_;
};

}  // namespace fddisim
