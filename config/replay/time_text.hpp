#pragma once

#include <optional>
#include <string>
#include <string_view>

// Times as files write them. They are read exactly, so that every export of a capture gives the
// same ticks.

namespace fddisim::config {

/// Picoseconds. 64 bits would not hold a Unix time.
__extension__ using Instant = __int128;

inline constexpr Instant instant_second = 1'000'000'000'000;
inline constexpr Instant instant_day = 86'400 * instant_second;

/// A number whose whole part and fraction are kept apart, and the text after it.
struct SplitNumber {
  bool negative;
  Instant whole;
  double fraction;
  /// The digits after the decimal mark, and that mark: a point, a comma or, without one, 0.
  std::size_t decimals;
  char mark;
  std::string_view rest;

  /// The number times a unit of at most some years.
  [[nodiscard]] Instant times(Instant unit) const;
};

/// Empty unless the text starts with a number below 9e18.
std::optional<SplitNumber> split_number(std::string_view text);

/// A time of day, perhaps with a date and a time zone.
struct ClockTime {
  /// Since 1970 if `dated`, and otherwise since midnight. A zone's offset has been taken off.
  Instant time;
  bool dated;
  /// A date such as 05/03/2024, whose day and month may be either way round. It is not in `time`.
  std::string_view unclear_date;
  /// A zone such as CET, which is not in `time` either. It is "UTC" wherever the offset is known.
  std::string_view zone;
};

/// Reads 10:15:00.25, 10:15:00 PM, ISO 8601, and the dates of Wireshark, tshark and spreadsheets.
std::optional<ClockTime> clock_time(std::string_view text);

}  // namespace fddisim::config
