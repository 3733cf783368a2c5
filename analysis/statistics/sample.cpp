#include "analysis/statistics/sample.hpp"

#include <algorithm>
#include <functional>

namespace fddisim {
namespace {

/// The sum of some columns, in `scratch` unless it is a single one.
std::span<const double> sum_of(const Tally& tally, const std::vector<Column>& columns,
                               std::vector<double>& scratch) {
  if (columns.size() == 1) {
    return tally[columns.front()];
  }
  scratch.assign(tally.rings(), 0);
  for (const Column column : columns) {
    std::ranges::transform(scratch, tally[column], scratch.begin(), std::plus<>{});
  }
  return scratch;
}

void observe(const Tally& tally, std::span<const Measure> measures, std::vector<Moments>& moments) {
  moments.resize(measures.size());
  std::vector<double> above;
  std::vector<double> below;
  for (MeasureId id = 0; id < measures.size(); ++id) {
    moments[id] += Moments::of(sum_of(tally, measures[id].numerator, above),
                               sum_of(tally, measures[id].denominator, below));
  }
}

void merge(const std::vector<Moments>& from, std::vector<Moments>& into) {
  into.resize(std::max(into.size(), from.size()));
  for (MeasureId id = 0; id < from.size(); ++id) {
    into[id] += from[id];
  }
}

}  // namespace

void Sample::add_rings(const Tally& totals, std::int64_t batches,
                       std::span<const Measure> measures) {
  observe(totals, measures, rings_[batches]);
  batches_ += batches * static_cast<std::int64_t>(totals.rings());
}

void Sample::add_batch(const Tally& batch, std::span<const Measure> measures) {
  observe(batch, measures, single_batches_);
}

Sample& Sample::operator+=(const Sample& other) {
  for (const auto& [length, moments] : other.rings_) {
    merge(moments, rings_[length]);
  }
  merge(other.single_batches_, single_batches_);
  batches_ += other.batches_;
  return *this;
}

Sample::Means Sample::means(MeasureId measure) const {
  Means means{0, 0};
  for (const auto& [length, moments] : rings_) {
    const double weight = moments[measure].count / static_cast<double>(batches_);
    means.numerator += weight * moments[measure].mean_x;
    means.denominator += weight * moments[measure].mean_y;
  }
  return means;
}

Sample::Spread Sample::spread(MeasureId measure, double ratio) const {
  const auto batches = static_cast<double>(batches_);
  double variance = 0;
  // Satterthwaite's degrees of freedom, with each group's variance taken as proportional to its
  // batches. The observed variances would count a group that saw nothing as no evidence at all.
  double unevenness = 0;
  for (const auto& [length, moments] : rings_) {
    const Moments& group = moments[measure];
    const double share = group.count * static_cast<double>(length) / batches;
    variance += group.count * group.residual_variance(ratio) / (batches * batches);
    unevenness += share * share / std::max(group.count - 1, 1e-9);
  }
  if (batches_ > 0) {
    variance = std::max(variance, batch_moments(measure).residual_variance(ratio) / batches);
  }
  return {variance, unevenness > 0 ? 1 / unevenness : 0};
}

Moments Sample::batch_moments(MeasureId measure) const {
  return measure < single_batches_.size() ? single_batches_[measure] : Moments{};
}

}  // namespace fddisim
