#pragma once

#include <cstddef>
#include <span>

namespace fddisim {

/// The number by which files and reports know a station, which the program counts from 0. `numbers`
/// has each station's own, in rising order. If it is empty, stations are numbered from 1.
inline int number_of(std::span<const int> numbers, int station) {
  return numbers.empty() || station < 0 ? station + 1 : numbers[static_cast<std::size_t>(station)];
}

}  // namespace fddisim
