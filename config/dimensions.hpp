#pragma once

#include <array>
#include <span>
#include <string_view>

namespace fddisim::config {

/// A way to write a unit, and its size in the base unit: s, bit, m, bit/s or byte.
struct UnitName {
  /// In lower case, except where case tells bits from bytes.
  std::string_view name;
  double size;
};

/// A kind of quantity.
struct Dimension {
  /// Such as "a length".
  std::string_view name;
  /// The units that help texts list, and the one that an error suggests for a bare 0.
  std::string_view usual_units;
  std::string_view likely_unit;
  std::span<const UnitName> units;
};

inline constexpr double seconds_in_a_year = 365.25 * 86400;

// clang-format off
inline constexpr auto time_units = std::to_array<UnitName>({
    {"ns", 1e-9}, {"nsec", 1e-9}, {"nsecs", 1e-9}, {"nanosecond", 1e-9}, {"nanoseconds", 1e-9},
    {"us", 1e-6}, {"usec", 1e-6}, {"usecs", 1e-6}, {"microsecond", 1e-6}, {"microseconds", 1e-6},
    {"\u00b5s", 1e-6}, {"\u00b5sec", 1e-6}, {"\u03bcs", 1e-6}, {"\u03bcsec", 1e-6},
    {"microsec", 1e-6},
    {"ms", 1e-3}, {"msec", 1e-3}, {"msecs", 1e-3}, {"millisecond", 1e-3}, {"milliseconds", 1e-3},
    {"millisec", 1e-3},
    {"s", 1}, {"sec", 1}, {"secs", 1}, {"second", 1}, {"seconds", 1},
    {"min", 60}, {"mins", 60}, {"minute", 60}, {"minutes", 60},
    {"h", 3600}, {"hr", 3600}, {"hrs", 3600}, {"hour", 3600}, {"hours", 3600},
    {"d", 86400}, {"day", 86400}, {"days", 86400},
    {"wk", 7 * 86400}, {"week", 7 * 86400}, {"weeks", 7 * 86400},
    {"month", seconds_in_a_year / 12}, {"months", seconds_in_a_year / 12},
    {"y", seconds_in_a_year}, {"yr", seconds_in_a_year}, {"yrs", seconds_in_a_year},
    {"year", seconds_in_a_year}, {"years", seconds_in_a_year}});
inline constexpr auto size_units = std::to_array<UnitName>({
    {"bit", 1}, {"bits", 1},
    {"kbit", 1e3}, {"kbits", 1e3}, {"kilobit", 1e3}, {"kilobits", 1e3}, {"kibit", 1024},
    {"mbit", 1e6}, {"mbits", 1e6},
    {"byte", 8}, {"bytes", 8}, {"B", 8}, {"octet", 8}, {"octets", 8},
    {"kbyte", 8e3}, {"kbytes", 8e3}, {"kB", 8e3}, {"KB", 8e3}, {"kilobyte", 8e3},
    {"kilobytes", 8e3}, {"kib", 8 * 1024},
    {"mbyte", 8e6}, {"mbytes", 8e6}, {"MB", 8e6}, {"mib", 8 * 0x1p20}});
inline constexpr auto length_units = std::to_array<UnitName>({
    {"m", 1}, {"metre", 1}, {"metres", 1}, {"meter", 1}, {"meters", 1},
    {"km", 1e3}, {"kilometre", 1e3}, {"kilometres", 1e3}, {"kilometer", 1e3}, {"kilometers", 1e3},
    {"ft", 0.3048}, {"foot", 0.3048}, {"feet", 0.3048},
    {"mi", 1609.344}, {"mile", 1609.344}, {"miles", 1609.344}});
inline constexpr auto memory_units = std::to_array<UnitName>({
    {"b", 1}, {"byte", 1}, {"bytes", 1},
    {"kb", 1e3}, {"kbyte", 1e3}, {"kbytes", 1e3}, {"kilobyte", 1e3}, {"kilobytes", 1e3},
    {"mb", 1e6}, {"mbyte", 1e6}, {"mbytes", 1e6}, {"megabyte", 1e6}, {"megabytes", 1e6},
    {"gb", 1e9}, {"gbyte", 1e9}, {"gbytes", 1e9}, {"gigabyte", 1e9}, {"gigabytes", 1e9},
    {"kib", 0x1p10}, {"mib", 0x1p20}, {"gib", 0x1p30}});
inline constexpr auto rate_units = std::to_array<UnitName>({
    {"bit/s", 1}, {"kbit/s", 1e3}, {"mbit/s", 1e6}, {"gbit/s", 1e9},
    {"bits/s", 1}, {"kbits/s", 1e3}, {"mbits/s", 1e6}, {"gbits/s", 1e9},
    {"kilobit/s", 1e3}, {"megabit/s", 1e6}, {"gigabit/s", 1e9},
    {"kilobits/s", 1e3}, {"megabits/s", 1e6}, {"gigabits/s", 1e9},
    {"bps", 1}, {"kbps", 1e3}, {"mbps", 1e6}, {"gbps", 1e9},
    {"b/s", 1}, {"kb/s", 1e3}, {"mb/s", 1e6}, {"gb/s", 1e9},
    {"baud", 1}, {"kbaud", 1e3}, {"mbaud", 1e6}, {"bd", 1}, {"kbd", 1e3}, {"mbd", 1e6}});
// clang-format on

namespace dimension {
inline constexpr Dimension duration{"a duration", "ns, us, ms, s, min, h, d, y, ttrt", "us",
                                    time_units};
inline constexpr Dimension size{"a size", "bit, kbit, byte, kbyte", "bit", size_units};
inline constexpr Dimension length{"a length", "m, km", "km", length_units};
inline constexpr Dimension rate{"a line rate", "bit/s, kbit/s, Mbit/s, Gbit/s", "Mbit/s",
                                rate_units};
inline constexpr Dimension memory{"an amount of memory", "kB, MB, GB", "MB", memory_units};
inline constexpr Dimension lifetime{"a duration", "s, min, h, d, y", "h", time_units};
inline constexpr Dimension frequency{"a rate", "/s, /min, /h, /d, /y, FIT", "/h", {}};

}  // namespace dimension

}  // namespace fddisim::config
