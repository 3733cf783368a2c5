#pragma once

#include <stdexcept>

namespace fddisim {

/// A number from 0 to 1; never NaN.
class Probability {
 public:
  constexpr Probability() = default;
  constexpr explicit Probability(double value) : value_(value) {
    if (!(value >= 0 && value <= 1)) {
      throw std::invalid_argument("a probability must lie between 0 and 1");
    }
  }

  [[nodiscard]] constexpr double value() const { return value_; }
  [[nodiscard]] constexpr bool possible() const { return value_ > 0; }

 private:
  double value_ = 0;
};

}  // namespace fddisim
