#pragma once

#include <vector>

#include "analysis/sampling/stream.hpp"
#include "analysis/statistics/episodes.hpp"
#include "sim/tail_sampler.hpp"

// The kinds of batch that unweighted rings run.

namespace fddisim {

/// Rings that run without forced losses. A batch is one pass.
BatchSpec free_running(const Job& job, Losses losses);

/// Batches of `length` passes without a loss.
BatchSpec error_free_batches(const Job& job, Passes length);

/// The length of the last fifth of an affected period.
constexpr Passes last_fifth_of(Passes affected) { return (affected + 4) / 5; }

struct EpisodeKind {
  EpisodeLaw law;
  int losses;
  /// Episodes have at least `losses` losses, and not exactly that many.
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
BatchSpec episodes(const Job& job, const EpisodeKind& kind);

/// Batches of `length` passes, each after a forced loss. The second part is their last fifth.
BatchSpec affected_batches(const Job& job, Passes length);

/// Rings with random losses. A batch is one pass. The first part has the passes within `affected`
/// of a loss, and the second has the others.
BatchSpec sorted_run(const Job& job, Passes affected);

}  // namespace fddisim
