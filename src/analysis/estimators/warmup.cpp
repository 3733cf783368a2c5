#include "analysis/estimators/warmup.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <vector>

#include "analysis/estimators/block_walker.hpp"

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
/// With more faults than this in a rotation, some queues get their turns rarely and in clusters.
/// The scales do not know that, and in slices of fewer passes such a queue would hardly show.
constexpr double common_faults = 0.05;
constexpr double slice_with_common_faults = 2048;

/// Each ring is measured from its own mean, as periodic traffic gives each a different one.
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
  /// Of each ring, and of all together.
  Passes passes = 0;
  Passes all_passes = 0;
  /// False if time ran out first.
  bool settled = true;
};

/// In passes; a whole number of rotations.
Passes first_slice_length(const Job& job) {
  const Subject& subject = job.subject;
  double passes = std::max(2 * subject.scales.relaxation,
                           longer_warmup * static_cast<double>(job.warmup) / (slice_count / 2.0));
  if (subject.token_loss.possible()) {
    passes = std::max(passes, subject.scales.drain);
  }
  if (subject.stations * subject.token_loss.value() > common_faults) {
    passes = std::max(passes, slice_with_common_faults);
  }
  return subject.stations *
         static_cast<Passes>(std::ceil(std::min(passes, 1e15) / subject.stations));
}

Settling watch_queues_settle(const Job& job, StreamKey key) {
  const Subject& subject = job.subject;
  Passes slice_length = first_slice_length(job);

  Rings rings = subject.make_rings(key, Losses::random);
  Tally tally(subject.columns, rings.size());
  std::vector<Slices> waits(rings.size());
  std::vector<Passes> steps(rings.size());
  Passes done = 0;
  bool in_time = true;
  while (true) {
    const auto slice = static_cast<std::size_t>(done / slice_length);
    if (slice == slice_count) {
      if (settled(waits)) {
        break;
      }
      coarsen(waits);
      slice_length *= 2;
      continue;
    }
    if (job.spent(0.25)) {
      in_time = false;
      break;
    }
    std::ranges::fill(steps, std::min(slice_length - done % slice_length, stride_of(subject)));
    tally.clear();
    rings.advance(steps, tally);
    done += steps.front();
    for (const Column column : subject.measures.list[subject.measures.mean_wait].numerator) {
      for (std::size_t ring = 0; ring < rings.size(); ++ring) {
        waits[ring][slice] += tally[column][ring];
      }
    }
  }
  return {done, done * static_cast<Passes>(rings.size()), in_time};
}

}  // namespace

void guess_warmup(Job& job) { job.warmup = 2 * first_slice_length(job); }

void find_warmup(Job& job) {
  const StreamKey key = job.new_stream();
  const Settling pilot = job.workers.run_alone(key, [&] { return watch_queues_settle(job, key); });
  job.warm = job.warm && pilot.settled;
  job.simulated += pilot.all_passes;
  job.warmup = job.warm ? pilot.passes / 2 : pilot.passes;
}

}  // namespace fddisim
