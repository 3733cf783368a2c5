#pragma once

#include <span>

namespace fddisim {

/// Count, means and centred sums of products of pairs (x, y). Unlike an accumulator set of Boost's,
/// two of them can be merged.
struct Moments {
  static Moments of(std::span<const double> x, std::span<const double> y);

  Moments& operator+=(const Moments& other);

  /// The unbiased sample variance of x - ratio * y; 0 for fewer than two pairs.
  [[nodiscard]] double residual_variance(double ratio) const;

  double count = 0;
  double mean_x = 0;
  double mean_y = 0;
  /// Sums of products of the deviations from the means.
  double xx = 0;
  double xy = 0;
  double yy = 0;
};

}  // namespace fddisim
