#include "analysis/estimators/stream.hpp"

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

/// Of one unit, or of several.
struct Stream::Harvest {
  std::int64_t units = 0;
  /// Those that have measured something. Without any, there are no samples.
  std::int64_t fruitful = 0;
  std::vector<Sample> samples;
  Passes passes = 0;
  Passes all_passes = 0;
  Seconds cost{0};
  bool warm = true;
  Peaks peaks;

  Harvest& operator+=(const Harvest& other) {
    units += other.units;
    all_passes += other.all_passes;
    warm = warm && other.warm;
    if (other.fruitful > 0) {
      fruitful += other.fruitful;
      samples.resize(other.samples.size());
      add_parts(other.samples, samples);
      passes += other.passes;
      cost += other.cost;
      peaks.raise_to(other.peaks);
    }
    return *this;
  }
};

Stream::Stream(Job& job, Recipe recipe)
    : job_(&job), recipe_(std::move(recipe)), key_(job.new_stream()), samples_(recipe_.parts) {}

void Stream::order(double batches) {
  if (!(batches > 0)) {
    units_ordered_ = 0;
    return;
  }
  if (!job_->settings.passes) {
    batches = std::min(batches, std::ceil(Job::most_passes / recipe_.batch_passes));
  }
  const double each = batches / static_cast<double>(recipe_.rings);
  const auto warmup = static_cast<double>(std::max<std::int64_t>(recipe_.warmup, 1));
  const double longest =
      std::max(longest_length * warmup, job_->subject.scales.run / recipe_.batch_passes);
  const double ideal = std::clamp(each / units_to_share, thrifty_length * warmup, longest);
  double units = std::max(1.0, std::round(each / ideal));
  // A fixed number of passes is kept to even where the warm-up costs more.
  double length = std::max(std::ceil(each / units), job_->settings.passes ? 1 : warmup);
  if (recipe_.fixed_length > 0) {
    length = static_cast<double>(recipe_.fixed_length);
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
  const std::vector<Harvest> harvests = job.workers.run(round, [&](Unit unit) {
    const Stream& stream = *streams[unit.kind];
    return stream.run_unit(stream.units_issued_ + unit.number, stream.length_ordered_);
  });
  for (std::size_t index = 0; index < streams.size(); ++index) {
    streams[index]->merge(harvests.at(index));
  }
}

/// When time is up, a unit keeps what it has measured. A stream's first unit measures something
/// even then, if it can, so that there is a result to write.
Stream::Harvest Stream::run_unit(std::int64_t number, std::int64_t length) const {
  Harvest harvest;
  harvest.units = 1;
  const std::unique_ptr<Walker> walker = recipe_.start(key_ / number);
  std::vector<Tally> discarded(recipe_.parts, Tally(job_->subject.columns, recipe_.rings));
  std::int64_t left = recipe_.warmup;
  for (; left > 0 && !job_->spent(); left -= recipe_.stride) {
    walker->walk(std::min(left, recipe_.stride), discarded);
  }
  // What a ring does as it starts is no less possible for that, so its peaks count.
  harvest.peaks = discarded.front().peaks;
  if (left <= 0 || number == 0) {
    measure(*walker, length, harvest);
    harvest.warm = left <= 0 || harvest.samples.empty();
  }
  harvest.all_passes = walker->passes;
  return harvest;
}

void Stream::measure(Walker& walker, std::int64_t length, Harvest& harvest) const {
  const Measures& measures = job_->subject.measures;
  const Passes passes_before = walker.passes;
  const Seconds cost_before = walker.cost;
  std::vector<Sample> samples(recipe_.parts);
  std::vector<Tally> totals(recipe_.parts, Tally(job_->subject.columns, recipe_.rings));
  Tally earlier_batches = totals.front();
  std::int64_t done = 0;
  do {
    const std::int64_t batches = std::min(length - done, recipe_.stride);
    walker.walk(batches, totals);
    done += batches;
    if (recipe_.note_batches) {
      samples.front().add_batch(totals.front(), std::span(measures.list).first(measures.targets));
      earlier_batches += totals.front();
      totals.front().clear();
    }
  } while (done < length && !job_->spent());
  if (walker.gave_up || (recipe_.fixed_length > 0 && done < length)) {
    return;
  }

  totals.front() += earlier_batches;
  for (std::size_t part = 0; part < recipe_.muted.size(); ++part) {
    for (const Column column : recipe_.muted[part]) {
      std::ranges::fill(totals[part][column], 0.0);
    }
  }
  for (std::size_t part = 0; part < recipe_.parts; ++part) {
    samples[part].add_rings(totals[part], done, measures.list);
  }
  harvest.fruitful = 1;
  harvest.samples = std::move(samples);
  harvest.peaks.raise_to(totals.front().peaks);
  harvest.passes = walker.passes - passes_before;
  harvest.cost = walker.cost - cost_before;
}

void Stream::merge(const Harvest& harvest) {
  job_->simulated += harvest.all_passes;
  job_->warm = job_->warm && harvest.warm;
  job_->peaks.raise_to(harvest.peaks);
  add_parts(harvest.samples, samples_);
  passes_ += harvest.passes;
  cost_ += harvest.cost;
  units_merged_ += harvest.fruitful;
  units_issued_ += harvest.units;
  units_ordered_ = 0;
}

}  // namespace fddisim
