#pragma once

#include <cstdint>

#include "sim/time.hpp"

namespace fddisim {

/// The unit of time in lanes: a whole fraction of a grain, so that any multiple of the grain is a
/// whole number of lane ticks.
class LaneTick {
 public:
  LaneTick(Ticks grain, std::int64_t parts)
      : grain_(grain),
        parts_(parts),
        per_tick_(static_cast<double>(parts) / static_cast<double>(grain.count())) {}

  [[nodiscard]] Seconds length() const { return Seconds(grain_) / static_cast<double>(parts_); }

  /// Converts a multiple of the grain to lane ticks, without rounding.
  [[nodiscard]] std::int64_t exactly(Ticks time) const { return time / grain_ * parts_; }

  /// Converts any time to the nearest number of lane ticks.
  [[nodiscard]] std::int64_t nearest(Ticks time) const {
    return nearest_tick(time * per_tick_).count();
  }

 private:
  Ticks grain_;
  std::int64_t parts_;
  double per_tick_;
};

}  // namespace fddisim
