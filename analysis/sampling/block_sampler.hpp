#pragma once

#include <vector>

#include "analysis/sampling/stream.hpp"

namespace fddisim {

/// How many batches a block of rings may run between two looks at the clock. By default a batch is
/// one pass; `batch_overhead` is what one costs in each ring besides its passes.
std::int64_t stride_of(const SimulationModel& model, double batch_passes = 1,
                       Seconds batch_overhead = {});

/// A sampler of one block of rings, which counts its work and gives up when the job is overdue.
class BlockSampler : public Sampler {
 protected:
  BlockSampler(const Job& job, StreamKey key, Losses losses);

  /// Runs each ring for its entry in `steps_`.
  void advance(Tally& tally) { advance(rings_, tally); }
  void advance(Rings& rings, Tally& tally);
  void advance_all(Passes each, Tally& tally);
  /// Advances each new ring by a random part of the period of its traffic.
  void spread_over_period(Rings& rings);

  const Job* job_;
  const SimulationModel* model_;
  Rings rings_;
  Random random_;
  std::vector<Passes> steps_;
  Passes stride_;
};

}  // namespace fddisim
