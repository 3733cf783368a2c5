#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "sim/distribution.hpp"
#include "sim/tail_sampler.hpp"

namespace fddisim {

/// Something that has happened to one frame.
struct FrameFate {
  enum class Kind : std::uint8_t {
    sent,
    /// It was sent, and has the chance `amount` of not reaching its destination.
    destroyed,
    /// It was dropped because its station was down or cut off.
    flushed,
    /// It came to a finite buffer that held `amount` frames, and was dropped if that was all it can
    /// hold.
    offered
  };

  Kind kind;
  std::size_t flow;
  Ticks wait{0};
  double amount = 1;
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
  /// The likelihood ratio of the biased draws. The reader resets it, and likewise `fates`.
  double likelihood = 1;
  std::vector<FrameFate> fates = {};
};

}  // namespace fddisim
