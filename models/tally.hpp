#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "models/cause.hpp"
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
  /// From a flow's column of frames to its waits, and to its first deadline.
  static constexpr Column wait_offset = 1;
  static constexpr Column misses_offset = 2;

  /// `own` is the number of columns that a protocol keeps for itself, and `causes` are those of a
  /// miss that it tells apart.
  explicit Columns(const std::vector<Flow>& flows, std::size_t own = 0,
                   std::vector<Cause> causes = {})
      : lossy_(own > 0 || any_source(flows, &Source::buffered)), causes_(std::move(causes)) {
    for (const Flow& flow : flows) {
      first_.push_back(count_);
      count_ += misses_offset + flow.deadlines.size();
    }
    first_loss_ = count_;
    first_own_ = first_loss_ + (lossy_ ? 2 * flows.size() : 0);
    count_ = first_own_ + own;
    for (const Flow& flow : flows) {
      const std::size_t each = 1 + flow.deadlines.size();
      by_source_.push_back({count_, each});
      count_ += flow.counts_stations() ? each * flow.sources.size() : 0;
      by_cause_.push_back(count_);
      count_ += causes_.size() * flow.deadlines.size();
    }
  }

  /// The number of frames sent.
  [[nodiscard]] Column frames(std::size_t flow) const { return first_[flow]; }
  [[nodiscard]] Column wait(std::size_t flow) const { return first_[flow] + wait_offset; }
  [[nodiscard]] Column misses(std::size_t flow, std::size_t deadline) const {
    return first_[flow] + misses_offset + deadline;
  }
  /// Whether frames can get lost, so that the columns `dropped` and `destroyed` exist.
  [[nodiscard]] bool lossy() const { return lossy_; }
  /// Frames that were never sent.
  [[nodiscard]] Column dropped(std::size_t flow) const { return first_loss_ + 2 * flow; }
  /// Frames that were sent, and did not reach their destination.
  [[nodiscard]] Column destroyed(std::size_t flow) const { return dropped(flow) + 1; }
  [[nodiscard]] Column own(std::size_t index) const { return first_own_ + index; }
  /// Only for a flow that counts its stations: the frames of one of its sources, sent or not.
  [[nodiscard]] Column source_frames(std::size_t flow, std::size_t source) const {
    return by_source_[flow].first + source * by_source_[flow].each;
  }
  [[nodiscard]] Column source_misses(std::size_t flow, std::size_t source,
                                     std::size_t deadline) const {
    return source_frames(flow, source) + 1 + deadline;
  }
  [[nodiscard]] const std::vector<Cause>& causes() const { return causes_; }
  /// The misses of one deadline that have one of the `causes`.
  [[nodiscard]] Column cause_misses(std::size_t flow, std::size_t deadline, Cause cause) const {
    return by_cause_[flow] + deadline * causes_.size() +
           static_cast<std::size_t>(std::ranges::find(causes_, cause) - causes_.begin());
  }
  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  struct SourceColumns {
    Column first;
    std::size_t each;
  };

  bool lossy_;
  std::vector<Cause> causes_;
  std::vector<Column> by_cause_;
  std::vector<Column> first_;
  std::vector<SourceColumns> by_source_;
  Column first_loss_ = 0;
  Column first_own_ = 0;
  std::size_t count_ = weighted_wait + 1;
};

/// The name of something that a protocol counts. The n-th counter uses `Columns::own(n)`.
struct CounterName {
  /// The object that holds it in JSON, such as "faults" or "recovery".
  std::string_view group;
  std::string_view name;
  /// A trace lists it even while it is 0.
  bool always_listed = false;
};

/// The longest times seen, by protocols that watch for them.
struct Peaks {
  Ticks rotation{0};
  Ticks access_delay{0};
  Ticks outage{0};

  void raise_to(const Peaks& other) {
    rotation = std::max(rotation, other.rotation);
    access_delay = std::max(access_delay, other.access_delay);
    outage = std::max(outage, other.outage);
  }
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

  void clear() {
    std::ranges::fill(cells_, 0.0);
    peaks = {};
  }

  Tally& operator+=(const Tally& other) {
    std::ranges::transform(cells_, other.cells_, cells_.begin(), std::plus<>{});
    peaks.raise_to(other.peaks);
    return *this;
  }

  /// Adds one ring's row of `other`, times `weight`.
  void add_row(const Tally& other, std::size_t ring, double weight) {
    for (std::size_t cell = ring; cell < cells_.size(); cell += rings_) {
      cells_[cell] += weight * other.cells_[cell];
    }
    peaks.raise_to(other.peaks);
  }

  /// The peaks over all rings of the tally.
  Peaks peaks;

 private:
  std::size_t rings_;
  std::vector<double> cells_;
};

/// One ring's row of a tally.
class TallyRow {
 public:
  TallyRow() = default;
  TallyRow(Tally& tally, std::size_t ring)
      : first_(&tally[0][ring]), stride_(tally.rings()), peaks_(&tally.peaks) {}

  double& operator[](Column column) const { return first_[column * stride_]; }
  [[nodiscard]] Peaks& peaks() const { return *peaks_; }

 private:
  double* first_ = nullptr;
  std::size_t stride_ = 0;
  Peaks* peaks_ = nullptr;
};

}  // namespace fddisim
