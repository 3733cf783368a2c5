#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "analysis/estimators/findings.hpp"
#include "analysis/splitting/splitting.hpp"

namespace fddisim {

/// What splitting takes over from the plain streams.
struct Takeover {
  /// For each flow, whether splitting estimates its misses and buffer drops. Empty if none.
  std::vector<bool> flows = {};
  /// Whether splitting covers all strata, or only the one without losses.
  bool with_losses = false;
  /// As SplittingTask::depths and SplittingTask::effort.
  std::vector<double> depths = {};
  double effort = 1;
};

/// How the life of a ring is divided for sampling.
struct Design {
  /// Episodes are told apart by their losses; otherwise rings run free, as in direct simulation.
  bool by_losses;
  Passes affected_passes;
  /// The study's own chance of token loss, and then those to extrapolate to.
  std::vector<Probability> rates;
  Takeover split = {};

  /// The law by which episodes are drawn: that of the highest rate.
  [[nodiscard]] EpisodeLaw law() const;
  /// The number of losses of the last stratum, which also has the episodes with more.
  [[nodiscard]] int last_stratum() const;
  [[nodiscard]] std::vector<SplittingTask> tasks(const SimulationModel& model) const;
};

/// The streams of a design, and the estimates that they give together.
///
/// Plain streams come first: the free-running one, or one for each number of losses. They supply
/// everything but the miss counts that splitting has taken over. Those come from a stream for
/// each of its tasks.
class Strata {
 public:
  Strata(Job& job, Design design);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const std::vector<Stream*>& streams() const { return streams_; }
  [[nodiscard]] std::size_t plain_count() const { return plain_.size(); }
  [[nodiscard]] const std::vector<SplitStream>& split_streams() const { return split_; }
  [[nodiscard]] Passes passes() const;
  /// The nominal cost of all streams, and of the pilots of splitting.
  [[nodiscard]] Seconds cost() const;
  /// The share of a target's frames that splitting has only bounded, as far as it has seen.
  [[nodiscard]] double bounded_share(MeasureId id, std::size_t rate) const;

  /// Starts splitting afresh with other pilots, and orders its first round.
  void split_again(std::vector<double> depths, double effort);
  void order_first_round();

  /// A measure at one of the design's rates. The parts are in the order of `streams`.
  [[nodiscard]] Ratio estimate(MeasureId id, std::size_t rate, Probability confidence) const;
  [[nodiscard]] Findings findings() const;

 private:
  void start_splitting();
  [[nodiscard]] bool taken_over(std::size_t plain) const {
    return plain == 0 || design_.split.with_losses;
  }
  [[nodiscard]] std::vector<Stratum> plain_strata(MeasureId id, std::size_t rate) const;
  /// The mean time of a token pass in the rings that a task runs.
  [[nodiscard]] Seconds pass_time_of(const SplitStream& split) const;
  [[nodiscard]] std::vector<Column> muted_in(std::size_t plain) const;
  [[nodiscard]] std::vector<double> most_hits_in(std::size_t plain) const;
  [[nodiscard]] double most_hits(std::size_t plain, MeasureId id) const;
  [[nodiscard]] bool supplies(std::size_t plain, MeasureId id) const {
    return most_hits(plain, id) > 0;
  }
  [[nodiscard]] Stratum plain_stratum(std::size_t plain, MeasureId id, std::size_t rate) const;
  [[nodiscard]] std::vector<LossShare> causes(MeasureId id) const;
  [[nodiscard]] Finding finding(MeasureId id) const;
  [[nodiscard]] StrataReport report() const;

  Job* job_;
  const SimulationModel* model_;
  Design design_;
  std::vector<std::unique_ptr<Stream>> plain_;
  std::vector<std::vector<double>> most_hits_;
  std::vector<SplitStream> split_;
  std::vector<Stream*> streams_;
};

}  // namespace fddisim
