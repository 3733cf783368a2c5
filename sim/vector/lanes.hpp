#pragma once

#include <array>
#include <cstddef>
#include <type_traits>

namespace fddisim {

/// Vector code works on this many lanes whatever the width of the registers. Random numbers go to
/// lanes in a fixed order, so the width does not change a result.
inline constexpr std::size_t lane_count = 64;

/// One value for each lane, aligned for the widest registers.
template <class T>
struct alignas(64) Lanes : std::array<T, lane_count> {};

/// Times in lanes wrap around; only their differences mean anything. `wrapping_add` and
/// `wrapping_sub` overflow as vector instructions do.
template <class T>
constexpr T wrapping_add(T left, T right) {
  using Bits = std::make_unsigned_t<T>;
  return static_cast<T>(static_cast<Bits>(left) + static_cast<Bits>(right));
}

template <class T>
constexpr T wrapping_sub(T left, T right) {
  using Bits = std::make_unsigned_t<T>;
  return static_cast<T>(static_cast<Bits>(left) - static_cast<Bits>(right));
}

}  // namespace fddisim
