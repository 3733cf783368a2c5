#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string>

namespace fddisim {

/// A figure with its confidence interval. The value is NaN if nothing was there to measure.
struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
  double standard_error = 0;

  /// The distance from the value to the further end of the interval, which may be lopsided.
  [[nodiscard]] double half_width() const { return std::max(high - value, value - low); }
  /// The half-width as a share of the value; infinite for a value of 0.
  [[nodiscard]] double relative_width() const {
    return value > 0 ? half_width() / value : HUGE_VAL;
  }

  /// The estimate times `factor`, which must not be negative.
  [[nodiscard]] Estimate scaled(double factor) const {
    return {value * factor, low * factor, high * factor, standard_error * factor};
  }
  [[nodiscard]] Estimate negated() const { return {-value, -high, -low, standard_error}; }
};

/// The uncertainty of a sum of independent estimates. Every combination of intervals goes through
/// it. The distances down to the lower limits add as the root of the sum of their squares, and so
/// do those up to the upper limits. This is known as the method of variance estimates recovery.
struct CombinedError {
  double below = 0;
  double above = 0;
  double standard_error = 0;

  void add(const CombinedError& term) {
    *this = {std::hypot(below, term.below), std::hypot(above, term.above),
             std::hypot(standard_error, term.standard_error)};
  }
  void add_interval(const Estimate& term) {
    add({term.value - term.low, term.high - term.value, term.standard_error});
  }
  [[nodiscard]] Estimate around(double sum) const {
    return {sum, sum - below, sum + above, standard_error};
  }
};

/// The sum of independent estimates.
inline Estimate sum_of(std::span<const Estimate> terms) {
  double sum = 0;
  CombinedError error;
  for (const Estimate& term : terms) {
    sum += term.value;
    error.add_interval(term);
  }
  return error.around(sum);
}

/// A positive figure whose interval reaches this factor below and above it.
inline Estimate within_factor(double value, double factor) {
  return {value, value / factor, value * factor, NAN};
}

/// The share that one of some independent estimates has of their sum.
inline Estimate share_of_term(std::span<const Estimate> terms, std::size_t index) {
  const Estimate& own = terms[index];
  const Estimate rest =
      sum_of(std::array{sum_of(terms.first(index)), sum_of(terms.subspan(index + 1))});
  const double sum = own.value + rest.value;
  // The limit of the odds `one / other`: the errors of their logarithms add as in CombinedError.
  const auto lowest_share = [](const Estimate& one, const Estimate& other) {
    if (!(one.low > 0)) {
      return 0.0;
    }
    const double odds = other.value > 0
                            ? one.value / other.value /
                                  std::exp(std::hypot(std::log(one.value / one.low),
                                                      std::log(other.high / other.value)))
                            : one.low / other.high;
    return 1 / (1 + 1 / odds);
  };
  return {
      own.value / sum, lowest_share(own, rest), 1 - lowest_share(rest, own),
      std::hypot(rest.value * own.standard_error, own.value * rest.standard_error) / (sum * sum)};
}

/// A cross-check: a simulated figure compared with a closed form.
struct Check {
  std::string name;
  double expected;
  double simulated;
  bool agrees;
};

}  // namespace fddisim
