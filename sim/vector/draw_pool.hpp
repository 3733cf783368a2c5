#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/distribution.hpp"
#include "sim/vector/bulk_random.hpp"
#include "sim/vector/lane_tick.hpp"
#include "sim/vector/lanes.hpp"

namespace fddisim {

/// Draws of one distribution, in lane ticks, made ahead in bulk so that only the lanes that need a
/// draw pay for one. `T` is std::int32_t or std::int64_t, and must hold every draw.
template <class T>
class DrawPool {
 public:
  /// `rows` is the capacity, in draws for each lane.
  DrawPool(Distribution distribution, LaneTick tick, StreamKey key, std::size_t rows)
      : bulk_(key / 0),
        random_(key / 1),
        distribution_(std::move(distribution)),
        tick_(tick),
        choices_(BulkRandom::choices_of(distribution_, tick)),
        rows_(rows + 1),
        last_row_(rows * lane_count),
        next_(last_row_ + lane_count) {
    if (distribution_.is_constant()) {
      std::ranges::fill(draws(), static_cast<T>(tick_.exactly(distribution_.min())));
    }
  }

  /// The unused draws: at least one for each lane.
  const T* borrow() {
    if (next_ > last_row_) [[unlikely]] {
      refill();
    }
    return draws().data() + next_;
  }

  /// Removes one draw from the pool.
  T take() {
    const T draw = *borrow();
    ++next_;
    return draw;
  }

  /// The last position from which there is still a draw for each lane.
  [[nodiscard]] const T* last_full_row() const { return rows_.back().data(); }

  /// Marks the draws before `unused` as spent.
  void give_back(const T* unused) { next_ = static_cast<std::size_t>(unused - draws().data()); }

 private:
  std::span<T> draws() { return {rows_.front().data(), rows_.size() * lane_count}; }

  /// Keeps what is left at the end of the first row, and fills the other rows.
  [[gnu::noinline]] void refill() {
    rows_.front() = rows_.back();
    next_ -= last_row_;
    const std::span<T> fresh = draws().subspan(lane_count);
    if (distribution_.is_constant()) {
      return;
    }
    if constexpr (sizeof(T) == sizeof(std::int32_t)) {
      if (!choices_.empty()) {
        return bulk_.fill_choices(fresh, choices_);
      }
      const auto high = static_cast<T>(tick_.nearest(distribution_.max()));
      if (distribution_.kind() == Distribution::Kind::exponential) {
        return bulk_.fill_exponential(fresh, distribution_.mean() / tick_.length(), high);
      }
      if (distribution_.kind() == Distribution::Kind::uniform) {
        return bulk_.fill_uniform(fresh, static_cast<T>(tick_.exactly(distribution_.min())), high);
      }
    }
    for (T& draw : fresh) {
      draw = static_cast<T>(tick_.nearest(distribution_.draw(random_)));
    }
  }

  BulkRandom bulk_;
  Random random_;
  Distribution distribution_;
  LaneTick tick_;
  std::vector<BulkRandom::Choice> choices_;
  std::vector<Lanes<T>> rows_;
  /// Positions in `draws()`: the start of the last row, and the first unused draw.
  std::size_t last_row_;
  std::size_t next_;
};

}  // namespace fddisim
