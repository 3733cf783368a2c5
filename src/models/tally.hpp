#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "models/traffic.hpp"

namespace fddisim {

using Column = std::size_t;

/// Where a tally keeps each total. Times are in seconds.
class Columns {
 public:
  static constexpr Column passes = 0;
  static constexpr Column time = 1;
  /// Time spent sending.
  static constexpr Column busy = 2;
  /// The sum of all waits, each times a weight that the observer gave its station.
  static constexpr Column weighted_wait = 3;

  explicit Columns(const std::vector<Flow>& flows) {
    for (const Flow& flow : flows) {
      first_.push_back(count_);
      count_ += 2 + flow.deadlines.size();
    }
  }

  [[nodiscard]] Column frames(std::size_t flow) const { return first_[flow]; }
  [[nodiscard]] Column wait(std::size_t flow) const { return first_[flow] + 1; }
  [[nodiscard]] Column misses(std::size_t flow, std::size_t deadline) const {
    return first_[flow] + 2 + deadline;
  }
  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  std::vector<Column> first_;
  std::size_t count_ = weighted_wait + 1;
};

/// What happened on some rings: a table of totals with a row for each ring.
class Tally {
 public:
  Tally(std::size_t columns, std::size_t rings) : rings_(rings), cells_(columns * rings) {}

  [[nodiscard]] std::size_t rings() const { return rings_; }
  [[nodiscard]] std::size_t columns() const { return cells_.size() / rings_; }

  std::span<double> operator[](Column column) { return {&cells_[column * rings_], rings_}; }
  std::span<const double> operator[](Column column) const {
    return {&cells_[column * rings_], rings_};
  }

  void clear() { std::ranges::fill(cells_, 0.0); }

  Tally& operator+=(const Tally& other) {
    std::ranges::transform(cells_, other.cells_, cells_.begin(), std::plus<>{});
    return *this;
  }

  /// Adds one ring's row of `other`, times `weight`.
  void add_row(const Tally& other, std::size_t ring, double weight) {
    for (std::size_t cell = ring; cell < cells_.size(); cell += rings_) {
      cells_[cell] += weight * other.cells_[cell];
    }
  }

 private:
  std::size_t rings_;
  std::vector<double> cells_;
};

/// One ring's row of a tally.
class TallyRow {
 public:
  TallyRow(Tally& tally, std::size_t ring) : first_(&tally[0][ring]), stride_(tally.rings()) {}

  double& operator[](Column column) const { return first_[column * stride_]; }

 private:
  double* first_;
  std::size_t stride_;
};

}  // namespace fddisim
