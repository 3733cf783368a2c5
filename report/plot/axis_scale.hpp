#pragma once

#include <span>
#include <string>
#include <vector>

#include "report/plot/chart.hpp"

namespace fddisim::report::plot {

/// An axis fitted to its values: it starts and ends at a round tick.
class AxisScale {
 public:
  struct Tick {
    /// From 0 at the start of the axis to 1 at its end.
    double share;
    std::string text;
    /// A superscript after the text.
    std::string exponent = {};
  };

  AxisScale(const Axis& axis, std::span<const double> values);

  /// False for what is unknown or unbounded, and for 0 on a logarithmic axis.
  [[nodiscard]] bool shows(double value) const;
  /// A value's position, from 0 to 1. What lies off the axis is put at its nearer end.
  [[nodiscard]] double share_of(double value) const;
  [[nodiscard]] const std::vector<Tick>& ticks() const { return ticks_; }

 private:
  void fit_linear(double least, double most, const Axis& axis);
  void fit_logarithmic(double least, double most, const Axis& axis);

  bool logarithmic_ = false;
  /// The values at the two ends; on a logarithmic axis, their exponents.
  double start_ = 0;
  double end_ = 1;
  std::vector<Tick> ticks_;
};

}  // namespace fddisim::report::plot
