#pragma once

#include "analysis/performability/failing_ring.hpp"
#include "analysis/sampling/stream.hpp"

namespace fddisim {

/// One ring with some damage, which runs by its clock and keeps a tally of its own.
class Trial {
 public:
  /// The most token rotations in one advance of the ring.
  static constexpr Passes most_rotations = 256;

  struct Setting {
    const FailingRing* ring;
    const Job* job;
    /// The column for the time in which the ring is not in one piece.
    Column broken_column;
    Seconds warmup;
  };

  /// `sampler` is charged with its work, and `result` takes what it keeps.
  Trial(const Setting& setting, Sampler& sampler, StreamKey key, TallyRow result);

  /// Makes the ring and warms it up.
  void start(const Damage& damage);

  RunningRing& ring() { return *ring_; }

  void run_for(Seconds time);
  /// Changes a part at a random moment, and tallies from the pass in which that happens.
  void change(Part part, bool down);
  /// Runs until the ring has recovered.
  void settle();
  /// Runs until each source has been seen without a frame waiting. A buffer may always have one, so
  /// it also counts as drained once all that was in it has left, fifty times over.
  void drain();

  [[nodiscard]] Seconds tallied() const { return Seconds(tally_[Columns::time][0]); }
  void forget() { tally_.clear(); }
  /// Adds the tally, times `weight`, to the result.
  void keep(double weight) const;

  Random random;

 private:
  [[nodiscard]] Ticks now() const { return ring_->now(); }
  [[nodiscard]] bool may_go_on() const;
  Seconds advance(Passes passes);

  Setting setting_;
  const SimulationModel* model_;
  Sampler* sampler_;
  StreamKey key_;
  TallyRow result_;
  Tally tally_;
  int rotation_;
  /// Passes since the wall clock was last checked.
  Passes unwatched_passes_ = 0;
  std::unique_ptr<RunningRing> ring_;
};

}  // namespace fddisim
