#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "report/plot/chart.hpp"

namespace fddisim::report::plot {

/// A position or an offset in pixels, from the top left.
struct Spot {
  double x;
  double y;

  Spot operator+(Spot other) const { return {x + other.x, y + other.y}; }
  Spot operator-(Spot other) const { return {x - other.x, y - other.y}; }
};

struct TextStyle {
  std::string_view anchor = "start";
  int size = 12;
  std::string_view colour = "#1c2430";
  bool bold = false;
  bool upright = false;
  /// A white rim, which keeps it readable over lines.
  bool halo = false;

  /// A text's width in pixels. It is a generous guess, since the font is the viewer's.
  [[nodiscard]] double width_of(std::string_view text) const;
  /// The text, cut short with an ellipsis if it is wider.
  [[nodiscard]] std::string within(double width, std::string_view text) const;
};

std::string_view colour_of(std::size_t series);

/// Writes the elements of an SVG file. Every text passes through here, and is escaped.
class Canvas {
 public:
  static constexpr double width = 640;

  /// `at` is at half the height of the letters.
  void text(Spot at, std::string_view text, const TextStyle& font, std::string_view exponent = {});
  void line(Spot from, Spot to, std::string_view colour, double thickness = 1);
  /// `tip` is shown under the pointer.
  void box(Spot corner, Spot size, std::string_view colour, std::string_view tip = {});
  /// `outline` is an SVG path. Either colour may be "none".
  void shape(std::string_view outline, std::string_view colour, double thickness,
             std::string_view fill, std::string_view tip = {});
  /// Each series has a shape as well as a colour, for print in grey. A bound is a triangle that
  /// points the way in which the truth lies; `rising` is the unit step towards larger values.
  void symbol(Spot at, std::size_t series, Datum::Kind kind = Datum::Kind::plain,
              Spot rising = {0, -1}, std::string_view tip = {});

  [[nodiscard]] std::string svg(double height, std::string_view title) const;

 private:
  std::string elements_;
};

}  // namespace fddisim::report::plot
