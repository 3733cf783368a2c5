#pragma once

#include <cstdint>
#include <optional>

#include "analysis/estimators/stream.hpp"
#include "analysis/study/joined/breakable.hpp"

namespace fddisim {

/// One ring with some damage, which runs by its clock and keeps a tally of its own.
class Trial {
 public:
  /// In one advance of its ring.
  static constexpr Passes most_rotations = 256;

  struct Setting {
    const Breakable* ring;
    const Job* job;
    /// For the time in which the ring is not in one piece.
    Column broken_column;
    Seconds warmup;
  };

  /// `walker` is charged with its work, and `result` takes what it keeps.
  Trial(const Setting& setting, Walker& walker, StreamKey key, TallyRow result);

  /// Makes the ring and warms it up.
  void start(const Damage& damage);

  template <class Act>
  auto on_ring(const Act& act) {
    return std::visit(act, ring_.value());
  }

  void run_for(Seconds time);
  /// Changes a part at a random moment, and tallies from the pass in which that happens.
  void change(Part part, bool down);
  void settle();
  /// Runs until each source has been seen without a frame waiting. A buffer may always have one, so
  /// it also counts as drained once all that was in it has left, fifty times over.
  void drain();

  [[nodiscard]] Seconds tallied() const { return Seconds(tally_[Columns::time][0]); }
  void forget() { tally_.clear(); }
  void keep(double weight) const;

  Random random;

 private:
  Ticks now();
  [[nodiscard]] bool may_go_on() const;
  Seconds advance(Passes passes);

  Setting setting_;
  const Subject* subject_;
  Walker* walker_;
  StreamKey key_;
  TallyRow result_;
  Tally tally_;
  int rotation_;
  /// Since the last look at the clock.
  Passes unwatched_passes_ = 0;
  std::optional<Specimen> ring_;
};

}  // namespace fddisim
