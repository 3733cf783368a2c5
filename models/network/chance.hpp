#pragma once

#include <limits>
#include <span>

namespace fddisim::network {

/// The chances that something works and that it does not. They add up to 1, and both are carried
/// so that neither is ever found by subtraction: the smaller keeps all its digits.
struct Chance {
  double up = 1;
  double down = 0;

  static constexpr Chance of_failure(double down) { return {1 - down, down}; }

  /// Recomputes the larger chance as 1 minus the smaller, in which rounding errors have not piled
  /// up. Below the normal range of a double, a product stops shrinking and means nothing, so it
  /// becomes 0.
  [[nodiscard]] constexpr Chance rounded() const {
    const double less = down < up ? down : up;
    const double kept = less < std::numeric_limits<double>::min() ? 0 : less;
    return down < up ? Chance{1 - kept, kept} : Chance{kept, 1 - kept};
  }
  bool operator==(const Chance&) const = default;
};

inline constexpr Chance certain{1, 0};
inline constexpr Chance impossible{0, 1};

/// The chance of each component of a network, indexed by Component.
using Chances = std::span<const Chance>;

/// Two independent things in series.
constexpr Chance both(Chance a, Chance b) { return {a.up * b.up, a.down + a.up * b.down}; }

/// Two independent things in parallel.
constexpr Chance either(Chance a, Chance b) { return {a.up + a.down * b.up, a.down * b.down}; }

constexpr Chance all_of(Chances parts) {
  Chance all = certain;
  for (const Chance part : parts) {
    all = both(all, part);
  }
  return all;
}

/// Adds the chances under one of several exclusive conditions, which itself has chance `weight`.
constexpr void add_case(Chance& total, double weight, Chance part) {
  total.up += weight * part.up;
  total.down += weight * part.down;
}

}  // namespace fddisim::network
