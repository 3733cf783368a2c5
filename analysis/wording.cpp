#include "analysis/wording.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <sstream>
#include <utility>

namespace fddisim {
namespace {

/// Enough significant digits that the ends of the interval differ in their last two.
int digits_of(const Estimate& estimate) {
  const double width = estimate.relative_width();
  return width > 0 ? static_cast<int>(std::clamp(std::ceil(1.5 - std::log10(width)), 3.0, 7.0)) : 4;
}

std::string scientific(double value, int digits) {
  return value == 0 ? "0" : fmt::format("{:.{}e}", value, digits - 1);
}

}  // namespace

std::string duration_text(Seconds time, int digits) {
  constexpr std::array<std::string_view, 4> units = {"s", "ms", "us", "ns"};
  const double rounds_to_one = 1 - std::pow(10.0, -digits) / 2;
  double amount = in_seconds(time);
  std::size_t unit = 0;
  for (; amount != 0 && amount < rounds_to_one && unit + 1 < units.size(); ++unit) {
    amount *= 1000;
  }
  const bool whole = amount >= std::pow(10.0, digits) * rounds_to_one;
  return whole ? fmt::format("{:.0f} {}", amount, units.at(unit))
               : fmt::format("{:.{}g} {}", amount, digits, units.at(unit));
}

std::string quantity_text(double value, std::string_view unit, int digits) {
  if (unit == "s") {
    return value < 600 ? duration_text(Seconds(value), digits) : long_time_text(Seconds(value));
  }
  if (unit == "/s") {
    return fmt::format("{:.{}g} /h", value * 3600, digits);
  }
  if (unit == "bit") {
    return fmt::format("{:.{}g} byte", value / 8, std::max(digits, 5));
  }
  if (unit.empty() || value < 1e3) {
    const int shown = value == std::floor(value) ? 12 : digits;
    return fmt::format("{:.{}g}{}{}", value, shown, unit.empty() ? "" : " ", unit);
  }
  const bool mega = value >= 1e6 && unit != "m";
  return fmt::format("{:.{}g} {}{}", value / (mega ? 1e6 : 1e3), digits, mega ? "M" : "k", unit);
}

std::string count_text(double count) {
  if (count < 100 || !(count < 1e6)) {
    return figure_text(count);
  }
  const double last_digit = std::pow(10.0, std::floor(std::log10(count)) - 2);
  return fmt::format("{:.0f}", std::round(count / last_digit) * last_digit);
}

std::string long_time_text(Seconds time) {
  constexpr std::array<std::pair<double, std::string_view>, 4> units{
      {{365.25 * 86400, "years"}, {86400, "days"}, {3600, "hours"}, {60, "minutes"}}};
  for (const auto& [size, name] : units) {
    if (time.count() >= 2 * size) {
      return fmt::format("{} {}", count_text(time.count() / size), name);
    }
  }
  return duration_text(time, 3);
}

std::string words_of(std::string_view name) {
  std::string words(name);
  std::ranges::replace(words, '_', ' ');
  return words;
}

std::vector<std::string> words_in(std::string_view text) {
  std::istringstream stream{std::string(text)};
  return {std::istream_iterator<std::string>(stream), {}};
}

std::string percent_text(double share) {
  return share < 0.995 ? fmt::format("{:.2g} %", 100 * share)
                       : fmt::format("{:.0f} %", 100 * share);
}

std::string share_text(const Estimate& share) {
  if (share.high == 0) {
    return "0";
  }
  if (!(share.value > 0) && share.high >= 1) {
    return "unknown";
  }
  return share.value > 0 ? scientific(share.value, digits_of(share))
                         : "< " + scientific(share.high, 2);
}

std::string share_interval(const Estimate& share) {
  const int digits = share.value > 0 ? digits_of(share) : 2;
  return scientific(share.low, digits) + " .. " + scientific(share.high, digits);
}

std::string time_text(const Estimate& time) {
  return std::isfinite(time.value)
             ? duration_text(Seconds(time.value), std::max(4, digits_of(time)))
             : "-";
}

std::string time_interval(const Estimate& time) {
  const auto end = [&](double seconds) {
    return std::isfinite(seconds) ? duration_text(Seconds(seconds), std::max(4, digits_of(time)))
                                  : "unbounded";
  };
  return end(time.low) + " .. " + end(time.high);
}

std::string figure_text(double figure) {
  return std::isfinite(figure) ? fmt::format("{:.3g}", figure) : "-";
}

}  // namespace fddisim
