#include "analysis/sampling/stream.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {
namespace {

/// A round is cut into this many units before they grow longer, to keep many threads busy.
constexpr double units_to_share = 32;
/// A ring runs from 8 to 64 times as long as its warm-up, where the order is large enough.
constexpr double thrifty_length = 8;
constexpr double longest_length = 64;
/// Keeps the counts of a hopeless order within integers; the budget ends it long before.
constexpr double most_units = 1e12;

void add_parts(const std::vector<Sample>& parts, std::vector<Sample>& totals) {
  for (std::size_t part = 0; part < parts.size(); ++part) {
    totals.at(part) += parts[part];
  }
}

}  // namespace

/// The result of one unit of work, or the sum of several.
struct Stream::UnitResult {
  std::int64_t units = 0;
  /// The units that have measured something. Without any, there are no samples.
  std::int64_t measured_units = 0;
  std::vector<Sample> samples;
  Passes passes = 0;
  Passes all_passes = 0;
  Seconds cost{0};
  bool warm = true;
  Peaks peaks;

  UnitResult& operator+=(const UnitResult& other) {
    units += other.units;
    all_passes += other.all_passes;
    warm = warm && other.warm;
    if (other.measured_units > 0) {
      measured_units += other.measured_units;
      samples.resize(other.samples.size());
      add_parts(other.samples, samples);
      passes += other.passes;
      cost += other.cost;
      peaks.raise_to(other.peaks);
    }
    return *this;
  }
};

Stream::Stream(Job& job, BatchSpec spec)
    : job_(&job), spec_(std::move(spec)), key_(job.new_stream()), samples_(spec_.parts) {}

void Stream::order(double batches) {
  if (!(batches > 0)) {
    units_ordered_ = 0;
    return;
  }
  if (!job_->settings.passes) {
    batches = std::min(batches, std::ceil(Job::most_passes / spec_.batch_passes));
  }
  const double each = batches / static_cast<double>(spec_.rings);
  const auto warmup = static_cast<double>(std::max<std::int64_t>(spec_.warmup, 1));
  const double longest =
      std::max(longest_length * warmup, job_->model.scales.run / spec_.batch_passes);
  const double ideal = std::clamp(each / units_to_share, thrifty_length * warmup, longest);
  double units = std::max(1.0, std::round(each / ideal));
  // A fixed number of passes is kept to even where the warm-up costs more.
  double length = std::max(std::ceil(each / units), job_->settings.passes ? 1 : warmup);
  if (spec_.fixed_length > 0) {
    length = static_cast<double>(spec_.fixed_length);
    units = std::ceil(each / length);
  }
  units_ordered_ = static_cast<std::int64_t>(std::min(units, most_units));
  length_ordered_ = static_cast<std::int64_t>(length);
}

void Stream::run_round(Job& job, std::span<Stream* const> streams) {
  Round round{job.key, {}, [&] { return job.spent(); }};
  for (const Stream* stream : streams) {
    round.name = round.name / stream->key_.hash() / stream->length_ordered_;
    round.units.push_back(stream->units_ordered_);
  }
  const std::vector<UnitResult> results = job.workers.run(round, [&](WorkUnit unit) {
    const Stream& stream = *streams[unit.kind];
    return stream.run_unit(stream.units_issued_ + unit.number, stream.length_ordered_);
  });
  for (std::size_t index = 0; index < streams.size(); ++index) {
    streams[index]->merge(results.at(index));
  }
  ++job.rounds;
}

/// When time is up, a unit keeps what it has measured. A stream's first unit measures something
/// even then, if it can, so that there is a result to write.
Stream::UnitResult Stream::run_unit(std::int64_t number, std::int64_t length) const {
  UnitResult result;
  result.units = 1;
  const std::unique_ptr<Sampler> sampler = spec_.start(key_ / number);
  std::vector<Tally> discarded(spec_.parts, Tally(job_->model.columns, spec_.rings));
  std::int64_t left = spec_.warmup;
  for (; left > 0 && !job_->spent(); left -= spec_.stride) {
    sampler->run_batches(std::min(left, spec_.stride), discarded);
  }
  // Peaks in the warm-up count too: what happens there is possible for the ring.
  result.peaks = discarded.front().peaks;
  if (left <= 0 || number == 0) {
    measure(*sampler, length, result);
    result.warm = left <= 0 || result.samples.empty();
  }
  result.all_passes = sampler->passes;
  return result;
}

void Stream::measure(Sampler& sampler, std::int64_t length, UnitResult& result) const {
  const Measures& measures = job_->model.measures;
  const Passes passes_before = sampler.passes;
  const Seconds cost_before = sampler.cost;
  std::vector<Sample> samples(spec_.parts);
  std::vector<Tally> totals(spec_.parts, Tally(job_->model.columns, spec_.rings));
  Tally earlier_batches = totals.front();
  std::int64_t done = 0;
  do {
    const std::int64_t batches = std::min(length - done, spec_.stride);
    sampler.run_batches(batches, totals);
    done += batches;
    if (spec_.note_batches) {
      samples.front().add_batch(totals.front(), std::span(measures.list).first(measures.targets));
      earlier_batches += totals.front();
      totals.front().clear();
    }
  } while (done < length && !job_->spent());
  if (sampler.gave_up || (spec_.fixed_length > 0 && done < length)) {
    return;
  }

  totals.front() += earlier_batches;
  for (std::size_t part = 0; part < spec_.muted.size(); ++part) {
    for (const Column column : spec_.muted[part]) {
      std::ranges::fill(totals[part][column], 0.0);
    }
  }
  for (std::size_t part = 0; part < spec_.parts; ++part) {
    samples[part].add_rings(totals[part], done, measures.list);
  }
  result.measured_units = 1;
  result.samples = std::move(samples);
  result.peaks.raise_to(totals.front().peaks);
  result.passes = sampler.passes - passes_before;
  result.cost = sampler.cost - cost_before;
}

void Stream::merge(const UnitResult& result) {
  job_->simulated += result.all_passes;
  job_->warm = job_->warm && result.warm;
  job_->peaks.raise_to(result.peaks);
  add_parts(result.samples, samples_);
  passes_ += result.passes;
  cost_ += result.cost;
  job_->cost += result.cost;
  units_merged_ += result.measured_units;
  units_issued_ += result.units;
  units_ordered_ = 0;
}

}  // namespace fddisim
