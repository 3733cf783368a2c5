#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "models/ring.hpp"
#include "protocols/polling/vector/lane_block.hpp"

namespace fddisim {

/// The vector engine: a block of independent polling rings, one in each lane.
///
/// All lanes visit the same station in the same step. A ring whose token is elsewhere, as after a
/// loss, sits out until the steps come round to it. This class keeps that timetable.
class VectorRings {
 public:
  static constexpr std::size_t width = lane_count;

  /// Starts with empty queues and each token at a random station. `plan` must outlive the rings.
  VectorRings(const LanePlan& plan, StreamKey key, Losses losses);

  [[nodiscard]] static std::size_t size() { return width; }
  /// Whether the rings are on 64-bit lanes.
  [[nodiscard]] bool wide() const { return block_.wide(); }

  void advance(std::span<const Passes> passes, Tally& tally);
  void lose_token(std::size_t ring, Probability rarity);
  void clone(std::size_t ring, const VectorRings& from, std::size_t original);

 private:
  /// A ring's token as it will be when its lane next stops.
  struct Token {
    Passes until_loss;
    /// Passes of this advance that are not yet on the timetable.
    Passes unplanned;
    int station;
  };

  void advance_briefly(std::span<const Passes> passes, Tally& tally);
  void plan_stint(std::size_t lane);

  LaneBlock block_;
  const PollingRing* ring_;
  Random random_;
  Geometric loss_gap_;
  std::array<Token, width> tokens_{};

  // The timetable, in steps.
  /// A heap of (step, lane): the lanes that stop for a loss, earliest first.
  std::vector<std::pair<std::int64_t, std::size_t>> losses_;
  std::int64_t last_start_ = 0;
  std::int64_t first_finish_ = 0;
  std::int64_t last_stop_ = 0;
  /// How far a stint moves a token. Most lanes have the same, which saves a division for each.
  struct {
    Passes passes = 0;
    int hops = 0;
  } last_stint_;
};

static_assert(RingBlock<VectorRings>);

}  // namespace fddisim
