#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/statistics/estimate.hpp"
#include "analysis/value.hpp"
#include "report/plot/chart.hpp"

namespace fddisim::report::plot {

/// One independent variable of a datum, such as a swept setting, a deadline or a network.
struct Coordinate {
  /// The title of its axis. It is equal in all data of a PlotData.
  std::string name;
  /// The name and value for legends, such as "traffic.load 0.5".
  std::string label;
  std::optional<double> number = {};
  /// Numbers share an axis only if they share this. A `duration` is in seconds, and has none.
  std::string unit = {};
  bool duration = false;
};
using Coordinates = std::vector<Coordinate>;

Coordinates coordinates_of(const Value::Map& parameters);
Coordinates with(Coordinates coordinates, Coordinate last);

/// An estimate of 0 becomes its upper bound.
Datum datum_of(const Estimate& estimate, bool converged);
Datum datum_of(double value, bool converged);

/// The values of one quantity throughout a study, and the charts that they make. Coordinates that
/// never vary are not shown. A chart that would be crowded is split by the first coordinates, and
/// says so if some parts are left out.
class PlotData {
 public:
  /// `bars` and `note` are as in Chart.
  PlotData(std::string title, Axis axis, std::string bars = {}, std::string note = {})
      : title_(std::move(title)),
        axis_(std::move(axis)),
        bars_(std::move(bars)),
        note_(std::move(note)) {}

  /// Every datum has the same coordinates, in the same order.
  void add(Coordinates where, Datum datum) { entries_.push_back({std::move(where), datum}); }

  /// Charts with the named coordinate as x. Empty unless it is a number, and some curve has two
  /// marks.
  [[nodiscard]] std::vector<Chart> curves_along(const std::string& name) const;
  /// A chart of rows, in the form `dots` or `shares`. The last coordinate makes the series, if it
  /// has few enough values.
  [[nodiscard]] std::vector<Chart> rows(Chart::Form form) const;
  /// The curves along every coordinate, or else rows of dots.
  [[nodiscard]] std::vector<Chart> charts() const;

 private:
  struct Entry {
    Coordinates where;
    Datum datum;
  };
  using Entries = std::vector<const Entry*>;
  /// Places in a list of coordinates.
  using Indices = std::vector<std::size_t>;
  struct Group {
    std::string label;
    Entries entries;
  };

  /// Groups entries by their labels at the coordinates `by`, in order of first appearance.
  static std::vector<Group> grouped(const Entries& entries, const Indices& by);
  [[nodiscard]] Entries all() const;
  [[nodiscard]] Indices varying() const;
  [[nodiscard]] std::optional<Axis> axis_of(std::size_t index) const;
  [[nodiscard]] Chart blank(Chart::Form form) const;

  std::string title_;
  Axis axis_;
  std::string bars_;
  std::string note_;
  std::vector<Entry> entries_;
};

}  // namespace fddisim::report::plot
