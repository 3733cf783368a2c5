#pragma once

#include <algorithm>
#include <numeric>
#include <span>
#include <vector>

#include "analysis/estimators/stream.hpp"

namespace fddisim {

/// A walker of one block of rings, which counts its work.
class BlockWalker : public Walker {
 protected:
  BlockWalker(const Subject& subject, StreamKey key, Losses losses)
      : subject_(&subject),
        rings_(subject.make_rings(key / 0, losses)),
        random_(key / 1),
        steps_(rings_.size()) {}

  /// Runs each ring for its entry in `steps_`.
  void advance(Tally& tally) {
    rings_.advance(steps_, tally);
    const Passes made = std::accumulate(steps_.begin(), steps_.end(), Passes{0});
    passes += made;
    cost += static_cast<double>(made) * subject_->costs.pass +
            static_cast<double>(steps_.size()) * subject_->costs.advance;
  }

  void advance_all(Passes each, Tally& tally) {
    std::ranges::fill(steps_, each);
    advance(tally);
  }

  const Subject* subject_;
  Rings rings_;
  Random random_;
  std::vector<Passes> steps_;
};

}  // namespace fddisim
