#include "config/unit_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "config/typography.hpp"

namespace fddisim::config {
namespace {

/// A unit without spaces or a final full stop, and with "/" for "per" and "/s" for "/sec".
std::string compact_unit(std::string_view unit) {
  constexpr auto pers = std::to_array<std::string_view>({"per ", "Per ", "PER "});
  std::string text = typography::replaced(unit, typography::spaces, " ");
  text = typography::replaced(text, pers, "/");
  std::erase(text, ' ');
  if (text.size() > 1 && text.ends_with('.')) {
    text.pop_back();
  }
  for (const std::string_view second : {"/sec", "/second"}) {
    if (lower_case(text).ends_with(second)) {
      text.replace(text.size() - second.size(), second.size(), "/s");
    }
  }
  return text;
}

/// The decimal prefix of a unit such as kb, as it is usually printed.
std::optional<std::string_view> prefix_before(std::string_view unit, std::string_view stem) {
  for (const std::string_view prefix : {"", "k", "M", "G"}) {
    if (unit.ends_with(stem) &&
        lower_case(unit.substr(0, unit.size() - stem.size())) == lower_case(prefix)) {
      return prefix;
    }
  }
  return {};
}

std::string ambiguous_rate_message(double number, const std::string& unit) {
  for (const std::string_view bytes : {"B/s", "Bps", "B/S"}) {
    if (const std::optional<std::string_view> prefix = prefix_before(unit, bytes)) {
      return fmt::format(
          "{0} may count bytes or bits; write '{1} {3}bit/s' for bytes, or '{2} {3}bit/s' for bits",
          quoted(unit), 8 * number, number, *prefix);
    }
  }
  // FDDI's code has five bits on the line for four of data.
  constexpr double fddi_baud = 125e6;
  if (lower_case(unit).ends_with('d') &&
      number * size_of_unit(unit, dimension::rate).value_or(0) == fddi_baud) {
    return "125 Mbaud carries 100 Mbit/s in FDDI's 4B/5B code; write '100 Mbit/s' for that, or "
           "'125 Mbit/s' for a line with one bit in each symbol";
  }
  return {};
}

/// The only unit in which a bare number makes sense, or empty. A duration has none, since rings
/// range from microseconds to seconds.
std::string_view evident_unit(double number, const Dimension& dimension) {
  if (number == 0) {
    return dimension.likely_unit;
  }
  if (&dimension == &dimension::rate) {
    // Serial lines run at multiples of 300 bit/s. Round numbers may as well be kbit/s or Mbit/s.
    const bool serial = number >= 1200 && std::fmod(number, 300) == 0 && std::fmod(number, 500) > 0;
    constexpr double fddi_megabits = 100;
    constexpr double most_kilobits = 1e6;
    if (number == fddi_megabits) {
      return "Mbit/s";
    }
    return serial || number > most_kilobits ? "bit/s" : "";
  }
  // Ten times the longest ring that the standard allows.
  constexpr double most_kilometres = 2000;
  return &dimension == &dimension::length && number >= most_kilometres ? "m" : "";
}

}  // namespace

std::optional<double> size_of_unit(std::string_view unit, const Dimension& dimension) {
  const std::string exact = compact_unit(unit);
  const std::string lower = lower_case(exact);
  const auto known = std::ranges::find_if(
      dimension.units, [&](const UnitName& own) { return own.name == exact || own.name == lower; });
  return known != dimension.units.end() ? std::optional(known->size) : std::nullopt;
}

std::optional<double> seconds_of_rate_unit(std::string_view unit) {
  const std::string text = lower_case(compact_unit(unit));
  if (text == "fit" || text == "fits") {
    return 1e9 * 3600;  // failures in a billion hours
  }
  if (text == "fpmh") {
    return 1e6 * 3600;  // failures in a million hours
  }
  for (const std::string_view per : {"/", "1/", "failures/", "repairs/"}) {
    if (text.starts_with(per)) {
      return size_of_unit(text.substr(per.size()), dimension::lifetime);
    }
  }
  for (const std::string_view power : {"^-1", "⁻¹", "-1"}) {
    if (text.ends_with(power)) {
      return size_of_unit(text.substr(0, text.size() - power.size()), dimension::lifetime);
    }
  }
  return {};
}

std::string ambiguous_unit_message(const LeadingNumber& amount, const Dimension& dimension) {
  const std::string unit = compact_unit(amount.rest);
  if (&dimension == &dimension::rate) {
    return ambiguous_rate_message(amount.number, unit);
  }
  if (const std::optional<std::string_view> prefix = prefix_before(unit, "b");
      prefix && &dimension == &dimension::size) {
    return fmt::format("{0} may count bits or bytes; write '{1} {2}bit' or '{1} {2}byte'",
                       quoted(unit), amount.number, *prefix);
  }
  if (unit == "m" && dimension.units.data() == time_units.data()) {
    return fmt::format("'m' has more than one reading; write '{0} min' or '{0} {1}'", amount.number,
                       &dimension == &dimension::lifetime ? "months" : "ms");
  }
  return {};
}

std::string unknown_unit_message(std::string_view unit, const Dimension& dimension) {
  const bool garbled = unit.size() > 1 && static_cast<unsigned char>(unit[0]) >= 0x80 &&
                       unit.ends_with('s') && &dimension == &dimension::duration;
  return fmt::format("{} is not a unit of {}; use one of {}{}", quoted(unit), dimension.name,
                     dimension.usual_units,
                     garbled ? ". If you typed µs, save the file as UTF-8" : "");
}

std::string missing_unit_message(std::string_view text, double number, const Dimension& dimension) {
  const std::string_view unit = evident_unit(number, dimension);
  return fmt::format("{} needs a unit ({}); {}", quoted(text), dimension.usual_units,
                     unit.empty() ? "add the one that you mean"
                                  : fmt::format("write, for example, '{} {}'", text, unit));
}

}  // namespace fddisim::config
