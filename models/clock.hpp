#pragma once

#include <algorithm>
#include <cstdint>

#include "sim/time.hpp"

// The clock of a ring on the event kernel.

namespace fddisim {

/// How a ring begins. Its queues are empty either way.
enum class Start {
  /// With the token at a random station, at a random time on the clock that sources share.
  anywhere,
  /// With the token at the first station, at time 0 of that clock: for traces and scripts.
  at_zero,
};

/// The clock starts again from 0 once it passes this: 13 days.
inline constexpr Ticks clock_range{std::int64_t{1} << 60};
inline constexpr Ticks never{std::int64_t{1} << 62};

/// Moves a time to a clock that starts at `origin`. What is older than the clock's range, such as
/// the backlog of an overloaded ring, stops ageing.
constexpr void rewind(Ticks& time, Ticks origin) {
  time = time == never ? never : std::max(time - origin, -clock_range);
}

}  // namespace fddisim
