#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/statistics/ratio.hpp"
#include "analysis/study/experiment.hpp"
#include "report/plot/chart.hpp"

namespace fddisim::report::plot {

/// One of the things that say whose a reading is: a swept setting, a deadline, a network.
struct Coordinate {
  /// The same in each reading of a survey, and the title of its axis.
  std::string name;
  /// For legends, such as "traffic.load 0.5".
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
Reading reading_of(const Estimate& estimate, bool converged);
Reading reading_of(double value, bool converged);

/// The readings of one quantity throughout a study, and the charts that they make. Coordinates that
/// never vary are not shown. A chart that would be crowded is split by the first coordinates, and
/// says so if some parts are left out.
class Survey {
 public:
  /// `bars` and `note` are as in Chart.
  Survey(std::string title, Axis axis, std::string bars = {}, std::string note = {});

  /// Every reading has the same coordinates, in the same order.
  void add(Coordinates where, Reading reading);

  /// Empty unless that coordinate is a number, and some curve has two marks.
  [[nodiscard]] std::vector<Chart> curves_along(const std::string& name) const;
  /// In `dots` or `shares`. The last coordinate makes the series, if it has few enough values.
  [[nodiscard]] std::vector<Chart> rows(Chart::Form form) const;
  /// The curves along every coordinate, or else rows of dots.
  [[nodiscard]] std::vector<Chart> charts() const;

 private:
  struct Entry {
    Coordinates where;
    Reading reading;
  };
  using Entries = std::vector<const Entry*>;
  /// Places in a list of coordinates.
  using Indices = std::vector<std::size_t>;
  struct Group {
    std::string label;
    Entries entries;
  };

  /// In the order in which they first appear.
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
