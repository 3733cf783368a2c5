#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

namespace fddisim {

/// A small dense system of linear equations. Boost 1.74's uBLAS does not compile as C++20.
class LinearSystem {
 public:
  explicit LinearSystem(std::size_t size) : right(size), size_(size), left_(size * size) {}

  double& left(std::size_t row, std::size_t column) { return left_[row * size_ + column]; }

  /// Leaves the solution in `right`, or tells that there is none. It does not pivot, so the matrix
  /// must be positive definite or diagonally dominant.
  bool solve() {
    for (std::size_t pivot = 0; pivot < size_; ++pivot) {
      if (!(left(pivot, pivot) > 0)) {
        return false;
      }
      for (std::size_t row = pivot + 1; row < size_; ++row) {
        const double factor = left(row, pivot) / left(pivot, pivot);
        for (std::size_t column = pivot; column < size_ && factor != 0; ++column) {
          left(row, column) -= factor * left(pivot, column);
        }
        right[row] -= factor * right[pivot];
      }
    }
    for (std::size_t row = size_; row-- > 0;) {
      for (std::size_t column = row + 1; column < size_; ++column) {
        right[row] -= left(row, column) * right[column];
      }
      right[row] /= left(row, row);
    }
    return size_ > 0 && std::isfinite(right.front());
  }

  std::vector<double> right;

 private:
  std::size_t size_;
  std::vector<double> left_;
};

}  // namespace fddisim
