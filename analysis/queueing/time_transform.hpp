#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include "analysis/queueing/tail_figure.hpp"
#include "sim/distribution.hpp"

namespace fddisim {

/// An argument of a Laplace transform, in 1/s, or its value.
using Complex = std::complex<double>;

/// The Laplace-Stieltjes transform of a random time X, with an exponential taken as never cut off.
class TimeTransform {
 public:
  explicit TimeTransform(const Distribution& time);

  /// 1 - E[exp(-sX)], which keeps its digits near s = 0. NaN where the mean does not exist.
  [[nodiscard]] Complex complement(Complex s, WorkBudget& budget) const;

 private:
  /// Uniform from `low` to `low + width`, in seconds.
  struct Piece {
    double low;
    double width;
    double weight;
  };

  /// Enough terms of the power series for double precision while |s| x `reach_` is below 1.
  static constexpr std::size_t terms = 18;

  [[nodiscard]] Complex of_pieces(Complex s, WorkBudget& budget) const;

  /// X is one of the pieces, plus an exponential time with this mean in seconds.
  std::vector<Piece> pieces_;
  double exponential_mean_ = 0;
  /// The end of the longest piece, in seconds.
  double reach_ = 0;
  /// E[(piece / reach)^k] / k!, from k = 1.
  std::array<double, terms> series_{};
};

}  // namespace fddisim
