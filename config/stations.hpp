#pragma once

#include <optional>
#include <vector>

#include "config/field.hpp"

namespace fddisim::config {

/// Stations counted from 0, from `all`, a number, a range such as 2-10, or a list of those.
std::vector<int> read_stations(const Field& field, int stations);

/// Each station's value of a setting that is one value for all, a list with one for each station,
/// or a map from some stations to theirs.
std::vector<std::optional<Field>> for_each_station(const Field& field, int stations);

}  // namespace fddisim::config
