#pragma once

#include <cstddef>
#include <cstdint>
#include <variant>

#include "models/ring.hpp"
#include "protocols/polling/vector/kernels.hpp"

namespace fddisim {

/// The queues and clocks of a block of rings. It keeps their times within range: it collects the
/// kernels' sums before they can overflow, and moves from 32-bit to 64-bit lanes when a backlog
/// grows too old. Nothing is rounded by either.
class LaneBlock {
 public:
  /// Starts with empty queues. `plan` must outlive the block.
  LaneBlock(const LanePlan& plan, StreamKey key);

  [[nodiscard]] std::int64_t step() const { return cursor_.step; }
  /// The station that all lanes visit in this step.
  [[nodiscard]] int station() const { return static_cast<int>(cursor_.station); }
  [[nodiscard]] bool wide() const { return lanes_.index() == 1; }

  /// Counts steps from 0 again.
  void restart_steps() { cursor_.step = 0; }

  /// The lane takes part from step `first` up to, but not including, step `stop`; both below 2^31.
  void attend(std::size_t lane, std::int64_t first, std::int64_t stop) {
    std::visit(
        [&]<class T>(LaneState<T>& lanes) {
          lanes.first[lane] = static_cast<T>(first);
          lanes.stop[lane] = static_cast<T>(stop);
        },
        lanes_);
  }

  /// Lets time pass in one lane with nothing sent, for at most the longest recovery. Each lane has
  /// room for one such stall after `finish`; any other needs `make_room_for_stall` first.
  void stall(std::size_t lane, Ticks outage);
  void make_room_for_stall(Tally& tally);

  /// Gives a lane the queues of another, and draws afresh the Poisson arrivals still to come.
  void clone(std::size_t lane, const LaneBlock& from, std::size_t original);

  /// Runs up to step `end`. Part of what happened may already be added to `tally`.
  void run_until(std::int64_t end, Attendance attendance, Tally& tally);

  /// Adds the rest to `tally`, given the passes that each lane has made since the last call.
  void finish(std::span<const Passes> passes, Tally& tally);

 private:
  template <class T>
  void collect(LaneState<T>& lanes, Tally& tally);
  void collect(Tally& tally);
  void keep_in_range();
  void renew_headroom();

  const LanePlan* plan_;
  StreamKey key_;
  std::variant<LaneState<std::int32_t>, LaneState<std::int64_t>> lanes_;
  /// Lane ticks since the last `finish`, outages and random switch-overs aside.
  Lanes<double> running_{};
  Cursor cursor_;
  /// The most that any lane has aged since its backlog was last looked at, in lane ticks.
  std::int64_t unchecked_ = 0;
};

}  // namespace fddisim
