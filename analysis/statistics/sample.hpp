#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <tuple>
#include <vector>

#include "analysis/statistics/moments.hpp"
#include "models/tally.hpp"

namespace fddisim {

/// A long-run ratio of two sums of a tally's columns, such as misses over frames.
struct Measure {
  std::vector<Column> numerator;
  std::vector<Column> denominator;
  /// The numerator counts some of the things that the denominator counts.
  bool share = false;
  /// The numerator counts events of another kind than the denominator, and they may be few.
  bool count = false;
  /// The events of a `count` are misses, and so come in bursts as the hits of a share do.
  bool bursts = false;
};

/// The position of a measure in the list that a sample was taken for.
using MeasureId = std::size_t;

/// What independent rings have shown of each measure, in constant space.
///
/// A ring runs a number of batches, which may be correlated. Rings are not, so the variance comes
/// from the totals of whole rings.
class Sample {
 public:
  /// Means per batch.
  struct Means {
    double numerator;
    double denominator;
  };

  struct Spread {
    double variance;
    double degrees_of_freedom;
  };

  /// Adds the totals of rings that have each run `batches` batches.
  void add_rings(const Tally& totals, std::int64_t batches, std::span<const Measure> measures);
  /// Notes a single batch of each ring as well. `measures` may be only the first few.
  void add_batch(const Tally& batch, std::span<const Measure> measures);
  Sample& operator+=(const Sample& other);

  [[nodiscard]] std::int64_t batches() const { return batches_; }
  [[nodiscard]] Means means(MeasureId measure) const;
  /// The variance of the mean, per batch, of numerator - ratio * denominator. Where single batches
  /// were noted, it is at least what independent batches would give.
  [[nodiscard]] Spread spread(MeasureId measure, double ratio) const;
  /// The moments of single batches; empty if none were noted.
  [[nodiscard]] Moments batch_moments(MeasureId measure) const;

  static auto fields(auto& self) {
    return std::tie(self.rings_, self.single_batches_, self.batches_);
  }

 private:
  /// The moments of ring totals, by the number of batches that the rings ran and then by measure.
  std::map<std::int64_t, std::vector<Moments>> rings_;
  std::vector<Moments> single_batches_;
  std::int64_t batches_ = 0;
};

}  // namespace fddisim
