#include "report/plot/axis_scale.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/wording.hpp"

namespace fddisim::report::plot {
namespace {

/// A tolerance, in steps. It keeps a value that is a tick, but for rounding, from asking for one
/// more.
constexpr double leeway = 1e-6;

/// About the most steps between ticks on each kind of axis. More would crowd the labels.
constexpr double linear_steps = 7;
constexpr double log_steps = 9;

/// The least of 1, 2 or 5 times a power of ten that is no less than `size`.
double round_step(double size) {
  const double decade = std::pow(10.0, std::floor(std::log10(size)));
  for (const double factor : {1.0, 2.0, 5.0}) {
    if (factor * decade >= size * (1 - leeway)) {
      return factor * decade;
    }
  }
  return 10 * decade;
}

/// The multiples of `step` that just enclose a range.
std::vector<double> steps_around(double least, double most, double step) {
  const long long first = std::llround(std::floor(least / step + leeway));
  const long long last = std::max(std::llround(std::ceil(most / step - leeway)), first + 1);
  std::vector<double> steps;
  for (long long count = first; count <= last; ++count) {
    steps.push_back(static_cast<double>(count) * step);
  }
  return steps;
}

/// The exponents of the numbers 1, 2, 5, 10, 20 ... that just enclose a range of exponents.
std::vector<double> thirds_around(double least, double most) {
  std::vector<double> exponents;
  for (const double decade : steps_around(least, most, 1)) {
    for (const double factor : {1.0, 2.0, 5.0}) {
      const double exponent = decade + std::log10(factor);
      if (exponent <= least + leeway) {
        exponents.clear();
      }
      if (exponents.size() < 2 || exponents.back() < most - leeway) {
        exponents.push_back(exponent);
      }
    }
  }
  return exponents;
}

std::string plain_tick(double value, const Axis& axis) {
  constexpr int digits = 10;
  return axis.duration && value > 0 ? duration_text(Seconds(value), digits)
                                    : fmt::format("{:.{}g}", value, digits);
}

}  // namespace

AxisScale::AxisScale(const Axis& axis, std::span<const double> values) {
  double least = std::numeric_limits<double>::infinity();
  double least_positive = least;
  double most = 0;
  for (const double value : values) {
    if (std::isfinite(value)) {
      least = std::min(least, value);
      least_positive = value > 0 ? std::min(least_positive, value) : least_positive;
      most = std::max(most, value);
    }
  }
  // The ratio of the largest to the least value from which an axis is logarithmic. Such an axis
  // loses the zeros, so it must gain more where there are some.
  const double wide = least > 0 ? 50 : 1000;
  logarithmic_ =
      most > 0 && (axis.scale == Axis::Scale::logarithmic ||
                   (axis.scale == Axis::Scale::fitting && most >= wide * least_positive));
  if (logarithmic_) {
    fit_logarithmic(std::log10(least_positive), std::log10(most), axis);
    return;
  }
  const bool too_close = !(most - least > 1e-8 * most);
  fit_linear(too_close || axis.scale == Axis::Scale::from_zero ? 0 : least,
             most > std::numeric_limits<double>::min() ? most : 1, axis);
}

void AxisScale::fit_linear(double least, double most, const Axis& axis) {
  const std::vector<double> values =
      steps_around(least, most, round_step((most - least) / linear_steps));
  start_ = values.front();
  end_ = values.back();
  for (const double value : values) {
    ticks_.push_back({share_of(value), plain_tick(value, axis)});
  }
}

void AxisScale::fit_logarithmic(double least, double most, const Axis& axis) {
  const std::vector<double> exponents =
      most - least < 2
          ? thirds_around(least, most)
          : steps_around(least, most, std::max(1.0, round_step((most - least) / log_steps)));
  start_ = exponents.front();
  end_ = exponents.back();
  const bool plain = axis.duration || (start_ >= -3 && end_ <= 5);
  for (const double exponent : exponents) {
    const double share = (exponent - start_) / (end_ - start_);
    const double decade = std::floor(exponent + leeway);
    const long factor = std::lround(std::pow(10.0, exponent - decade));
    ticks_.push_back(plain ? Tick{share, plain_tick(std::pow(10.0, exponent), axis)}
                           : Tick{share, factor == 1 ? "10" : fmt::format("{}×10", factor),
                                  fmt::format("{}{}", decade < 0 ? "−" : "", std::abs(decade))});
  }
}

bool AxisScale::shows(double value) const {
  return std::isfinite(value) && (value > 0 || !logarithmic_);
}

double AxisScale::share_of(double value) const {
  if (!shows(value)) {
    return value <= 0 ? 0 : 1;
  }
  const double place = logarithmic_ ? std::log10(value) : value;
  return std::clamp((place - start_) / (end_ - start_), 0.0, 1.0);
}

}  // namespace fddisim::report::plot
