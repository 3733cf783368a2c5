#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/statistics/estimate.hpp"

namespace fddisim::report::plot {

struct RingPicture {
  struct Station {
    /// Its share of the line rate; infinite if it is saturated.
    double load;
    std::optional<Estimate> misses = {};
  };

  std::string title;
  std::vector<Station> stations;
  /// Lines for the foot.
  std::vector<std::string> notes;
  /// As RingModel::station_numbers.
  std::vector<int> numbers = {};
};

/// An SVG file of the stations on their ring. Bars inside it are their loads, and bars outside it
/// their misses.
std::string svg_of(const RingPicture& ring);

}  // namespace fddisim::report::plot
