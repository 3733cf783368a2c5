#include "analysis/queueing/time_transform.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {
namespace {

/// (1 - exp(-z)) / z: the transform of a time that is uniform from 0 to 1.
Complex unit_uniform_transform(Complex z) {
  // Below |z| = 0.1 the difference loses a digit, and ten terms of the series lose none.
  if (std::norm(z) > 0.01) {
    return (1.0 - std::exp(-z)) * std::conj(z) / std::norm(z);
  }
  Complex sum = 1;
  for (int order = 11; order > 1; --order) {
    sum = 1.0 - sum * z / static_cast<double>(order);
  }
  return sum;
}

}  // namespace

TimeTransform::TimeTransform(const Distribution& time) {
  if (time.kind() == Distribution::Kind::exponential) {
    exponential_mean_ = in_seconds(time.mean() - time.min());
    pieces_.push_back({in_seconds(time.min()), 0, 1});
  }
  for (const Distribution::Bin& bin : time.bins()) {
    pieces_.push_back({in_seconds(bin.low), in_seconds(bin.high - bin.low), bin.weight});
  }
  for (const Piece& piece : pieces_) {
    reach_ = std::max(reach_, piece.low + piece.width);
  }
  if (reach_ == 0) {
    return;
  }
  // The k-th moment of a uniform time is the sum of low^j high^(k - j), divided by k + 1.
  for (const Piece& piece : pieces_) {
    double low_power = 1;
    double sum = 1;
    double factorial = 1;
    for (std::size_t order = 1; order <= terms; ++order) {
      low_power *= piece.low / reach_;
      sum = sum * (piece.low + piece.width) / reach_ + low_power;
      factorial *= static_cast<double>(order + 1);
      series_.at(order - 1) += piece.weight * sum / factorial;
    }
  }
}

Complex TimeTransform::complement(Complex s, WorkBudget& budget) const {
  budget.spend(1);
  const Complex bounded = reach_ > 0 ? of_pieces(s, budget) : 0;
  if (exponential_mean_ == 0) {
    return bounded;
  }
  const Complex divisor = 1.0 + s * exponential_mean_;
  return divisor.real() > 0
             ? (bounded + s * exponential_mean_) * std::conj(divisor) / std::norm(divisor)
             : std::nan("");
}

Complex TimeTransform::of_pieces(Complex s, WorkBudget& budget) const {
  const Complex z = s * reach_;
  const double square = std::norm(z);
  Complex sum = 0;
  if (square < 1) {
    // The first term left out is below 1e-16 of the sum.
    std::size_t order = terms;
    if (square < 1e-6) {
      order = 5;
    } else if (square < 1e-2) {
      order = 10;
    } else {
      budget.spend(1);
    }
    for (; order > 0; --order) {
      sum = z * (series_.at(order - 1) - sum);
    }
    return sum;
  }
  for (const Piece& piece : pieces_) {
    const Complex spread = piece.width > 0 ? unit_uniform_transform(s * piece.width) : 1;
    sum += piece.weight * (1.0 - std::exp(-s * piece.low) * spread);
    budget.spend(piece.width > 0 ? 2 : 1);
  }
  return sum;
}

}  // namespace fddisim
