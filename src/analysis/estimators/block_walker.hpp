#pragma once

#include <span>
#include <vector>

#include "analysis/estimators/stream.hpp"

namespace fddisim {

/// How many batches a block of rings may run between two looks at the clock. By default a batch is
/// one pass; `batch_overhead` is what one costs in each ring besides its passes.
std::int64_t stride_of(const Subject& subject, double batch_passes = 1,
                       Seconds batch_overhead = {});

/// A walker of one block of rings, which counts its work and minds the time.
class BlockWalker : public Walker {
 protected:
  BlockWalker(const Job& job, StreamKey key, Losses losses);

  /// Runs each ring for its entry in `steps_`.
  void advance(Tally& tally) { advance(rings_, tally); }
  void advance(Rings& rings, Tally& tally);
  void advance_all(Passes each, Tally& tally);
  /// For rings that have just been made.
  void spread_over_period(Rings& rings);

  const Job* job_;
  const Subject* subject_;
  Rings rings_;
  Random random_;
  std::vector<Passes> steps_;
  Passes stride_;
};

}  // namespace fddisim
