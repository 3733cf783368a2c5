#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <vector>

#include "protocols/polling/vector/lane_plan.hpp"
#include "sim/vector/draw_pool.hpp"
#include "sim/vector/lanes.hpp"

namespace fddisim {

/// Where the kernels have got to. All lanes visit the same station in the same step.
struct Cursor {
  std::int64_t step = 0;
  std::size_t station = 0;
  /// Frames that the busiest lane has sent in this visit, if a kernel stopped in the middle of it.
  int round = 0;
  /// Lane ticks that any lane may still use up before the sums must be collected.
  std::int64_t headroom = 0;
};

/// What the kernels work on. Each lane is a ring. `T` is std::int32_t or std::int64_t.
template <class T>
struct LaneState {
  using Real = std::conditional_t<sizeof(T) == sizeof(float), float, double>;

  /// A wait threshold that lanes can hold. No wait in them is longer than the limit.
  static T threshold(std::int64_t ticks) {
    return static_cast<T>(std::min<std::int64_t>(ticks, std::numeric_limits<T>::max()));
  }

  Lanes<T> now{};
  /// When the token reached the station; kept for gated service.
  Lanes<T> gate{};
  /// A lane takes part from step `first` up to, but not including, step `stop`.
  Lanes<T> first{};
  Lanes<T> stop{};
  /// For each feed, the arrival of its oldest unsent frame, which may lie in the future.
  std::vector<Lanes<T>> heads;
  /// For each feed, the jitter that is part of its head. Empty if no source has jitter.
  std::vector<Lanes<T>> jitters;
  std::vector<DrawPool<T>> pools;

  // Sums since they were last collected, in lane ticks.
  Lanes<T> collected_at{};
  /// Time spent switching over; kept only for random switch-overs.
  Lanes<T> switching{};
  /// Frames sent and the sum of their waits, for each of the plan's accounts.
  std::vector<Lanes<T>> frames;
  std::vector<Lanes<Real>> waits;
  /// Misses, by the tally's columns.
  std::vector<Lanes<T>> counts;
};

}  // namespace fddisim
