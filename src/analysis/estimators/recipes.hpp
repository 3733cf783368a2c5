#pragma once

#include <cstddef>
#include <vector>

#include "analysis/estimators/stream.hpp"
#include "analysis/statistics/episodes.hpp"
#include "sim/tail_sampler.hpp"

// The kinds of batch that unweighted rings run.

namespace fddisim {

/// Rings left to themselves. A batch is one pass.
Recipe free_running(const Job& job, Losses losses);

/// Batches of `length` passes without a loss.
Recipe error_free_batches(const Job& job, Passes length);

/// The length of the last fifth of an affected period.
constexpr Passes last_fifth_of(Passes affected) { return (affected + 4) / 5; }

struct EpisodeKind {
  EpisodeLaw law;
  int losses;
  /// So many losses or more.
  bool open_ended;
  std::vector<Probability> rates;
  TailSampler outages;
};

/// Episodes, each of which starts at a uniformly random pass, has its losses, and ends with
/// `law.affected()` clean passes.
///
/// Episodes are drawn by `law`. There is a part for each of `rates`, weighted as if they had been
/// drawn at that rate of loss, and then a part for the last fifth of the clean passes. Where the
/// ring has phases, that part starts up to a fifth earlier, at random.
Recipe episodes(const Job& job, const EpisodeKind& kind);

/// Batches of `length` passes, each after a forced loss. The second part is their last fifth.
Recipe affected_batches(const Job& job, Passes length);

/// Rings with random losses. A batch is one pass. The first part has the passes within `affected`
/// of a loss, and the second has the others.
Recipe sorted_run(const Job& job, Passes affected);

}  // namespace fddisim
