#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "models/cause.hpp"
#include "sim/distribution.hpp"
#include "sim/tail_sampler.hpp"

namespace fddisim {

/// Something that has happened to one frame.
struct FrameFate {
  enum class Kind : std::uint8_t {
    /// Its delay is known. With an `amount` of 0 it only tells how far the delay has got.
    sent,
    /// It was sent, and has the chance `amount` of not reaching its destination.
    destroyed,
    /// It was dropped because its station was down or cut off.
    flushed,
    /// It came to a finite buffer that held `amount` frames, and was dropped if that was all it can
    /// hold.
    offered,
    /// It has added `amount` to the streaks of misses at one `deadline`; see Streaks. `delay` is
    /// how far its streak has got.
    streak,
    /// The same, for streaks that began with an overflowing buffer.
    overflow_streak
  };

  Kind kind;
  /// Its source, as an index into QueueLayout::feeds.
  std::size_t feed;
  /// The time that is held against its deadlines.
  Ticks delay{0};
  double amount = 1;
  std::size_t deadline = 0;
  Cause cause = Cause::queueing;

  [[nodiscard]] bool of_streak() const { return kind >= Kind::streak; }
};

/// A stretch of a ring's life, in the numbers that its queues give to the fates of frames.
struct FateRange {
  std::uint64_t from = 0;
  /// The first number after it.
  std::uint64_t until = std::numeric_limits<std::uint64_t>::max();

  [[nodiscard]] bool contains(std::uint64_t number) const {
    return from <= number && number < until;
  }
  /// Whether its end is known.
  [[nodiscard]] bool closed() const { return until != FateRange().until; }
};

/// What splitting attaches to a running ring. It lists the fates of frames, and has rare long times
/// and rare short gaps drawn more often than they occur.
struct Probe {
  Ticks draw(const Distribution& time, const TailSampler& tail, Random& random) {
    if (!tail.tilted()) {
      return time.draw(random);
    }
    const auto [rarity, weight] = tail.draw(random);
    likelihood *= weight;
    return time.exceeded_with(rarity);
  }

  /// Importance samplers for the frame times of each flow, and for switch-overs.
  std::vector<TailSampler> frame_tails;
  TailSampler switchover_tail = TailSampler();
  /// For each flow, the factor by which a Poisson gap is made likelier to end by `horizon`. Empty
  /// if no flow is boosted. A gap is drawn only when the frame before it leaves, too late for
  /// Arrivals::hasten.
  std::vector<double> gap_boosts = {};
  Ticks horizon{0};
  /// Only streaks whose first miss lies in this range are listed.
  FateRange streak_starts = {};
  /// The flows whose misses are sought. A ring may make its own rare mishaps to their frames more
  /// likely. It is empty if no draw may be biased.
  std::vector<bool> sought = {};
  /// The likelihood ratio of the biased draws. The reader resets it, and likewise `fates`.
  double likelihood = 1;
  std::vector<FrameFate> fates = {};
};

}  // namespace fddisim
