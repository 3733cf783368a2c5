#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "analysis/sampling/job.hpp"
#include "analysis/statistics/sample.hpp"

namespace fddisim {

/// Runs fresh rings through batches of one kind. Lives for one unit of work, on one thread.
class Sampler {
 public:
  virtual ~Sampler() = default;

  /// Runs each ring for so many batches, and adds what happened to one tally for each part.
  virtual void run_batches(std::int64_t batches, std::span<Tally> parts) = 0;

  /// Set if a batch was dropped for lack of time, which makes the tallies worthless.
  bool gave_up = false;
  /// The work done so far.
  Passes passes = 0;
  Seconds cost{0};
};

/// How to make batches of one kind.
struct BatchSpec {
  std::function<std::unique_ptr<Sampler>(StreamKey)> start;
  /// Independent rings in a sampler: the rows of its tallies.
  std::size_t rings = 0;
  std::size_t parts = 1;
  /// Token passes in a batch, roughly.
  double batch_passes = 1;
  /// Batches to discard.
  std::int64_t warmup = 0;
  /// The most batches to run between two checks of the wall clock.
  std::int64_t stride = 1;
  /// If not 0, every ring runs exactly this many batches.
  std::int64_t fixed_length = 0;
  /// The first part also notes single batches, for the job's targets. Needs a stride of 1.
  bool note_batches = false;
  /// For the first few parts, the columns to leave at zero because another stream supplies them.
  std::vector<std::vector<Column>> muted = {};
};

/// An endless supply of batches of one kind, and the samples of those run so far.
///
/// Work comes in numbered units. A unit warms up rings of its own, whose random streams derive from
/// its number, so units are independent and may run anywhere.
class Stream {
 public:
  Stream(Job& job, BatchSpec spec);

  [[nodiscard]] const Sample& sample(std::size_t part = 0) const { return samples_[part]; }
  [[nodiscard]] std::int64_t batches() const { return samples_.front().batches(); }
  /// The token passes of the measured batches.
  [[nodiscard]] Passes passes() const { return passes_; }
  /// The nominal cost of the measured batches.
  [[nodiscard]] Seconds cost() const { return cost_; }
  /// The number of units that have measured something.
  [[nodiscard]] std::int64_t units() const { return units_merged_; }

  /// Orders at least this many more batches for the next round. Rings run side by side and must
  /// repay their warm-up, so the count may be rounded up.
  void order(double batches);

  /// Runs what was ordered of each stream, or what of it fits into the job's time.
  static void run_round(Job& job, std::span<Stream* const> streams);

 private:
  struct UnitResult;

  [[nodiscard]] UnitResult run_unit(std::int64_t number, std::int64_t length) const;
  void measure(Sampler& sampler, std::int64_t length, UnitResult& result) const;
  void merge(const UnitResult& result);

  Job* job_;
  BatchSpec spec_;
  StreamKey key_;
  std::vector<Sample> samples_;
  Passes passes_ = 0;
  Seconds cost_{0};
  std::int64_t units_merged_ = 0;

  std::int64_t units_issued_ = 0;
  std::int64_t units_ordered_ = 0;
  std::int64_t length_ordered_ = 0;
};

}  // namespace fddisim
