#include "analysis/wording.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace fddisim {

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

std::string words_of(std::string_view name) {
  std::string words(name);
  std::ranges::replace(words, '_', ' ');
  return words;
}

std::string percent_text(double share) {
  return share < 0.995 ? fmt::format("{:.2g} %", 100 * share)
                       : fmt::format("{:.0f} %", 100 * share);
}

}  // namespace fddisim
