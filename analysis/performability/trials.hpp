#pragma once

#include <memory>

#include "analysis/performability/state_enumeration.hpp"
#include "analysis/performability/trial.hpp"
#include "analysis/sampling/stream.hpp"

namespace fddisim {

/// The streams in which a batch is one fresh ring with some damage. Hardware changes with time and
/// not with passes, so these rings run by their clocks. Each tallies what it stands for in one
/// second that the hardware spends in its group.
class HardwareTrials {
 public:
  /// A ring of `left_alone` discards so many mean repair times, and then measures so many.
  static constexpr double repairs_discarded = 6;
  static constexpr double repairs_measured = 60;

  /// `whole` is the job of the undamaged ring, of which the trials share the time and the workers.
  HardwareTrials(const Job& whole, const FailingRing& ring, const StateEnumeration& states);

  /// The group's steady state; where it is overloaded, one stay in it and the backlog of that.
  std::unique_ptr<Stream> lasting(const StateEnumeration::Group& group);
  /// A failure or a repair that leads into the group, until the ring has worked it off.
  std::unique_ptr<Stream> arriving(const StateEnumeration::Group& group);
  /// A ring whose parts fail and are repaired at random, for many repair times.
  std::unique_ptr<Stream> left_alone();
  /// The nominal cost of one such ring.
  [[nodiscard]] Seconds cost_left_alone() const;

  [[nodiscard]] Job& job() { return job_; }

  /// The misses per second of a measure of the whole ring. `burst` is what one ring could add.
  [[nodiscard]] Estimate misses(const Stream& stream, MeasureId id, double burst) const;
  /// The simulated time that a stream's rings stand for, per second spent in the group.
  [[nodiscard]] double time_share(const Stream& stream) const;
  /// The share of time that the rings of `left_alone` are not in one piece.
  [[nodiscard]] Estimate time_broken(const Stream& stream, Probability confidence) const;

 private:
  class TrialSampler;

  [[nodiscard]] Seconds repair_time() const;
  std::unique_ptr<Stream> stream_of(std::function<void(Trial&)> run);

  const FailingRing* ring_;
  const StateEnumeration* states_;
  Column rings_column_;
  Column broken_column_;
  /// The whole ring's model, plus the two columns above. From `time_measure_` on, its measures are
  /// the time per ring, the broken share of that time, and each target's misses per ring.
  SimulationModel model_;
  MeasureId time_measure_;
  Job job_;
  Seconds warmup_{0};
};

}  // namespace fddisim
