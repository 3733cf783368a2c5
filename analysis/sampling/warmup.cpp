#include "analysis/sampling/warmup.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "analysis/sampling/block_sampler.hpp"

namespace fddisim {
namespace {

constexpr std::size_t slice_count = 8;
/// One ring's total wait in each slice.
using Slices = std::array<double, slice_count>;

/// Among eight independent slices the correlation of neighbours averages -1/8, and it passes this
/// value when a slice is about twice as long as the queues' memory.
constexpr double most_correlation = 0.1;

/// A warm-up that has proved too short grows at least this many times.
constexpr double longer_warmup = 8;
/// The share of the job's time that the pilot may use; the rest is left for measuring.
constexpr double warmup_time_share = 0.25;
/// With more faults than this in a rotation, some queues get their turns rarely and in clusters.
/// The scales do not know that, and in slices of fewer passes such a queue would hardly show.
constexpr double common_faults = 0.05;
constexpr double slice_with_common_faults = 2048;

/// Whether the lag-1 autocorrelation of the slices is small. Each ring is measured from its own
/// mean, as periodic traffic gives each a different one.
bool settled(const std::vector<Slices>& rings) {
  double products = 0;
  double squares = 0;
  double size = 0;
  for (const Slices& slices : rings) {
    const double mean = std::accumulate(slices.begin(), slices.end(), 0.0) / slice_count;
    size += mean * mean;
    for (std::size_t slice = 0; slice < slice_count; ++slice) {
      squares += (slices[slice] - mean) * (slices[slice] - mean);
      products += slice > 0 ? (slices[slice] - mean) * (slices[slice - 1] - mean) : 0;
    }
  }
  constexpr double rounding_only = 1e-10;
  return squares <= rounding_only * size || products <= most_correlation * squares;
}

/// Joins neighbours, which frees the second half.
void coarsen(std::vector<Slices>& rings) {
  for (Slices& slices : rings) {
    Slices joined{};
    for (std::size_t slice = 0; slice < slice_count; ++slice) {
      joined[slice / 2] += slices[slice];
    }
    slices = joined;
  }
}

struct Settling {
  /// The passes that each ring ran, and those of all rings together.
  Passes passes = 0;
  Passes all_passes = 0;
  /// False if time ran out first.
  bool settled = true;
};

/// The length of the first slices, in passes; a whole number of rotations.
Passes first_slice_length(const Job& job) {
  const SimulationModel& model = job.model;
  double passes = std::max(2 * model.scales.relaxation,
                           longer_warmup * static_cast<double>(job.warmup) / (slice_count / 2.0));
  if (model.token_loss.possible()) {
    passes = std::max(passes, model.scales.drain);
  }
  if (model.stations * model.token_loss.value() > common_faults) {
    passes = std::max(passes, slice_with_common_faults);
  }
  return model.stations * static_cast<Passes>(std::ceil(std::min(passes, 1e15) / model.stations));
}

/// A ring can count streaks of misses only once it has run for as long as one may last.
Passes streak_passes(const Job& job) {
  return std::llround(std::min(job.model.scales.streak, 1e15));
}

Settling watch_queues_settle(const Job& job, StreamKey key) {
  const SimulationModel& model = job.model;
  Passes slice_length = first_slice_length(job);

  Rings rings = model.make_rings(key, Losses::random);
  Tally tally(model.columns, rings.size());
  std::vector<Slices> waits(rings.size());
  std::vector<Passes> steps(rings.size());
  Passes done = 0;
  const auto finish = [&](bool in_time) {
    return Settling{done, done * static_cast<Passes>(rings.size()), in_time};
  };
  while (true) {
    const auto slice = static_cast<std::size_t>(done / slice_length);
    if (slice == slice_count) {
      if (settled(waits)) {
        return finish(true);
      }
      coarsen(waits);
      slice_length *= 2;
      continue;
    }
    if (job.spent(warmup_time_share)) {
      return finish(false);
    }
    std::ranges::fill(steps, std::min(slice_length - done % slice_length, stride_of(model)));
    tally.clear();
    rings.advance(steps, tally);
    done += steps.front();
    for (const Column column : model.measures.list[model.measures.mean_wait].numerator) {
      for (std::size_t ring = 0; ring < rings.size(); ++ring) {
        waits[ring][slice] += tally[column][ring];
      }
    }
  }
}

}  // namespace

void guess_warmup(Job& job) { job.warmup = 2 * first_slice_length(job) + streak_passes(job); }

void find_warmup(Job& job) {
  const StreamKey key = job.new_stream();
  const Settling pilot = job.workers.run_alone(key, [&] { return watch_queues_settle(job, key); });
  job.warm = job.warm && pilot.settled;
  job.simulated += pilot.all_passes;
  job.warmup = (job.warm ? pilot.passes / 2 : pilot.passes) + streak_passes(job);
  job.listener.decided("each ring warms up for {} passes, because {}", job.warmup,
                       pilot.settled ? "a pilot run's waits had forgotten its start by then"
                                     : "the pilot run was out of time");
}

}  // namespace fddisim
