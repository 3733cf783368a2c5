#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "analysis/sampling/stream.hpp"
#include "analysis/splitting/task.hpp"

namespace fddisim {

struct SplittingPlan;
struct Steering;

/// One task's stream of excursions, and what it adds to the estimates. A batch is one cut of a
/// plain ring, and each unit of work is an independent *ensemble* of excursions.
class SplitStream {
 public:
  /// Runs the pilots of all tasks, side by side.
  static std::vector<SplitStream> start(Job& job, const std::vector<SplittingTask>& tasks);
  /// The nominal cost of a task, if it turns out to be easy.
  static Seconds least_cost(const Job& job, const SplittingTask& task);

  [[nodiscard]] const SplittingTask& task() const;
  [[nodiscard]] Stream& stream() const { return *stream_; }
  [[nodiscard]] Seconds pilot_cost() const;
  /// The highest threshold over the lowest bounding level; 1 if nothing is bounded.
  [[nodiscard]] double shortfall_of_climb() const;

  void order_first_round() const;

  /// Whether a measure counts anything that this task supplies.
  [[nodiscard]] bool supplies(MeasureId id) const;
  /// What it adds to a measure at one of the rates; or at the first rate, by episodes with so many
  /// losses. `pass_time` is the mean for the law by which it draws losses.
  [[nodiscard]] Stratum stratum(MeasureId id, std::size_t rate, std::optional<int> losses,
                                Seconds pass_time, Probability confidence) const;
  /// The frames per token pass beyond the bounding level, which stand in for the measure's.
  [[nodiscard]] double bounded_frames(MeasureId id, std::size_t rate, Seconds pass_time) const;
  /// Whether the plain rings have run long enough to show what copies cannot draw again.
  [[nodiscard]] bool covers_its_time() const;
  /// Whether it has seen enough of a measure to give an upper limit.
  [[nodiscard]] bool has_evidence(MeasureId id, std::size_t rate) const;

 private:
  /// What the task tallies of a measure, for one batch.
  struct Evidence {
    double mean = 0;
    double variance = 0;
    /// How many independent hits of equal size would give the same precision.
    [[nodiscard]] double hits() const { return mean > 0 ? mean * mean / variance : 0; }
  };

  SplitStream(Job& job, SplittingPlan plan, Steering steering);

  void add_columns(const QueueLayout& layout, std::size_t index);
  /// The columns of a measure's numerator; for a station, those of its flow.
  [[nodiscard]] const std::vector<Column>& counted_by(MeasureId id) const;
  /// The measure whose hits show that the task has reached this one's event too: a station's flow,
  /// or the overflows with which a streak begins. Any other measure is its own witness.
  [[nodiscard]] MeasureId witness_of(MeasureId id) const;
  [[nodiscard]] Evidence evidence(MeasureId id, std::size_t part) const;
  /// Whether some column of the measure is only bounded (if `bounded`), or is estimated (if not).
  [[nodiscard]] bool counts(MeasureId id, std::size_t rate, bool bounded) const;
  [[nodiscard]] double weight(Seconds pass_time) const;

  std::shared_ptr<const SplittingPlan> plan_;
  std::shared_ptr<const Steering> steering_;
  /// The columns that it supplies, with each threshold that adds to them. Infinite stands for none.
  std::vector<std::pair<Column, double>> columns_;
  std::int64_t length_;
  std::unique_ptr<Stream> stream_;
};

}  // namespace fddisim
