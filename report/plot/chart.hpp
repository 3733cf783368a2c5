#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

// What a chart shows, and its drawing as an SVG file that stands alone. All texts are plain.

namespace fddisim::report::plot {

struct Axis {
  /// `fitting` is logarithmic if the values span well over a decade, and otherwise linear.
  enum class Scale { linear, from_zero, logarithmic, fitting };

  std::string title;
  Scale scale = Scale::fitting;
  /// Whether the values are seconds. Each tick then has the unit that suits it.
  bool duration = false;
};

/// One value in a chart, with its confidence interval if it has one.
struct Datum {
  /// An `unsettled` value has missed its precision. The last two are only bounds.
  enum class Kind { plain, unsettled, at_most, at_least };
  struct Interval {
    double low;
    double high;
  };

  double value;
  std::optional<Interval> interval = {};
  Kind kind = Kind::plain;
};

struct Mark {
  /// In a chart of rows, the index of the row.
  double x;
  Datum y;
};

struct Series {
  std::string name;
  std::vector<Mark> marks;
};

struct Chart {
  /// `dots` and `shares` have a row for each of `rows`, and `y` runs across. `shares` stacks the
  /// values of a row to 100 %.
  enum class Form { curves, dots, shares };

  Form form;
  std::string title;
  Axis x;
  Axis y;
  std::vector<std::string> rows = {};
  std::vector<Series> series = {};
  /// Sentences for the foot. The drawing adds those that explain its own symbols and omissions.
  std::vector<std::string> notes = {};
  /// What the bars are, such as "90 % intervals".
  std::string bars = {};
  /// Only for curves: a line across at this y with its name, and a shaded range of x.
  std::optional<std::pair<double, std::string>> level = {};
  std::optional<Datum::Interval> band = {};
};

/// More series than this could not be told apart.
inline constexpr std::size_t most_series = 8;

std::string svg_of(const Chart& chart);

}  // namespace fddisim::report::plot
