#pragma once

#include <string>

#include "analysis/sampling/job.hpp"
#include "analysis/statistics/sample.hpp"

namespace fddisim {

/// The two streams of a finished run of Injection Simulation.
struct SingleLossRun {
  /// The passes of a batch.
  Passes length;
  const Sample* affected;
  const Sample* error_free;
};

/// Measures what Injection Simulation leaves out at this chance of token loss, and returns a
/// warning if that matters for any of the job's targets. Otherwise the text is empty.
///
/// The method takes two losses to do twice what one does. A further stream runs episodes with two
/// losses at most `length` passes apart. With w = length x token_loss, a batch has w^2 such pairs,
/// and each adds what its episode has beyond two single losses. That changes no estimate.
std::string loss_pairs_warning(Job& job, const SingleLossRun& run, Probability token_loss);

}  // namespace fddisim
