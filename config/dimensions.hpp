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
  /// The units that help texts list, and the one that an error suggests.
  std::string_view usual_units;
  std::string_view likely_unit;
  std::span<const UnitName> units;
};

inline constexpr auto time_units = std::to_array<UnitName>({{"ns", 1e-9},
                                                            {"us", 1e-6},
                                                            {"\u00b5s", 1e-6},
                                                            {"\u03bcs", 1e-6},
                                                            {"ms", 1e-3},
                                                            {"s", 1},
                                                            {"sec", 1},
                                                            {"min", 60},
                                                            {"h", 3600},
                                                            {"hour", 3600},
                                                            {"hours", 3600},
                                                            {"d", 86400},
                                                            {"day", 86400},
                                                            {"days", 86400},
                                                            {"year", 365.25 * 86400},
                                                            {"years", 365.25 * 86400},
                                                            {"y", 365.25 * 86400}});
inline constexpr auto size_units = std::to_array<UnitName>({{"bit", 1},
                                                            {"bits", 1},
                                                            {"kbit", 1e3},
                                                            {"byte", 8},
                                                            {"bytes", 8},
                                                            {"B", 8},
                                                            {"octet", 8},
                                                            {"octets", 8},
                                                            {"kbyte", 8e3}});
inline constexpr auto length_units = std::to_array<UnitName>({{"m", 1}, {"km", 1e3}});
inline constexpr auto memory_units = std::to_array<UnitName>(
    {{"kb", 1e3}, {"mb", 1e6}, {"gb", 1e9}, {"mib", 0x1p20}, {"gib", 0x1p30}});
inline constexpr auto rate_units = std::to_array<UnitName>({{"bit/s", 1},
                                                            {"kbit/s", 1e3},
                                                            {"mbit/s", 1e6},
                                                            {"gbit/s", 1e9},
                                                            {"bps", 1},
                                                            {"kbps", 1e3},
                                                            {"mbps", 1e6},
                                                            {"gbps", 1e9},
                                                            {"mb/s", 1e6},
                                                            {"gb/s", 1e9}});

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
