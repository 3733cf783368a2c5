#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "config/field.hpp"
#include "models/station_numbers.hpp"

namespace fddisim::config {

/// The stations of a ring, as a file names them.
struct Stations {
  /// So many, numbered from 1.
  Stations(int how_many) : count(how_many) {}
  /// With these numbers, in rising order. The word `all` stands for the stations in `usual`.
  Stations(std::vector<int> own, std::vector<int> usual)
      : count(static_cast<int>(own.size())), numbers(std::move(own)), all(std::move(usual)) {}

  [[nodiscard]] int number_of(int station) const { return fddisim::number_of(numbers, station); }
  /// The station of this number, counted from 0; empty if there is none.
  [[nodiscard]] std::optional<int> numbered(int number) const;
  /// The numbers in short, such as "0, 2-3, 7".
  [[nodiscard]] std::string text() const;

  int count;
  std::vector<int> numbers;
  std::optional<std::vector<int>> all;
  /// The error for a number that is not among them: a format for that number, and for `text`.
  std::string_view refusal = "there is no station {}; the ring has {}";
};

/// Rising numbers in short, such as "0, 2-3, 7".
std::string ranges_text(const std::vector<int>& numbers);

/// One station, counted from 0, from its number.
int read_station(const Field& field, const Stations& stations);

/// Stations counted from 0, from `all`, a number, a range such as 2-10, or a list of those. Both
/// ends of a range must be stations.
std::vector<int> read_stations(const Field& field, const Stations& stations);

/// Each station's value of a setting that is one value for all, a list with one for each station,
/// or a map from some stations to theirs.
std::vector<std::optional<Field>> for_each_station(const Field& field, const Stations& stations);

}  // namespace fddisim::config
