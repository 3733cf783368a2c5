#pragma once

#include <chrono>
#include <cstdint>

namespace fddisim {

/// Simulated time in whole picoseconds, so that sums never drift. The range is 106 days.
using Ticks = std::chrono::duration<std::int64_t, std::pico>;

/// Real-valued time, for means of simulated time and for wall-clock time.
using Seconds = std::chrono::duration<double>;

constexpr double in_seconds(Seconds time) { return time.count(); }

/// The nearest tick to a time that is not negative.
constexpr Ticks nearest_tick(std::chrono::duration<double, std::pico> time) {
  return Ticks{static_cast<std::int64_t>(time.count() + 0.5)};  // NOLINT(*-incorrect-roundings)
}

}  // namespace fddisim
