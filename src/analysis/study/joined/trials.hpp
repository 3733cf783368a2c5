#pragma once

#include <memory>

#include "analysis/estimators/stream.hpp"
#include "analysis/study/joined/census.hpp"
#include "analysis/study/joined/trial.hpp"

namespace fddisim {

/// The streams in which a batch is one fresh ring with some damage. Hardware changes with time and
/// not with passes, so these rings run by their clocks. Each tallies what it stands for in one
/// second that the hardware spends in its group.
class Trials {
 public:
  /// `whole` is the job of the undamaged ring, of which the trials share the time and the workers.
  Trials(const Job& whole, const Breakable& ring, const Census& census);

  /// The group's steady state; where it is overloaded, one stay in it and the backlog of that.
  std::unique_ptr<Stream> lasting(const Census::Group& group);
  /// A failure or a repair that leads into the group, until the ring has worked it off.
  std::unique_ptr<Stream> arriving(const Census::Group& group);
  /// A ring whose parts fail and are repaired at random, for many repair times.
  std::unique_ptr<Stream> left_alone();
  /// The nominal cost of one such ring.
  [[nodiscard]] Seconds cost_left_alone() const;

  [[nodiscard]] Job& job() { return job_; }

  /// The misses of a measure of the whole ring, for each second. `burst` is what one ring could
  /// add.
  [[nodiscard]] Estimate misses(const Stream& stream, MeasureId id, double burst) const;
  /// The time that a stream's rings stand for, for each second.
  [[nodiscard]] double time_share(const Stream& stream) const;
  /// Of the rings that are left alone: the share of time that they are not in one piece.
  [[nodiscard]] Estimate time_broken(const Stream& stream, Probability confidence) const;

 private:
  class TrialWalker;

  [[nodiscard]] Seconds repair_time() const;
  std::unique_ptr<Stream> stream_of(std::function<void(Trial&)> run);

  const Breakable* ring_;
  const Census* census_;
  Column rings_column_;
  Column broken_column_;
  /// The whole ring's, with those two columns. Its own measures end with the time for each ring,
  /// the share of it that is broken, and the misses for each ring.
  Subject subject_;
  MeasureId time_measure_;
  Job job_;
  Seconds warmup_{0};
};

}  // namespace fddisim
