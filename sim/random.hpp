#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>

#include "sim/probability.hpp"

namespace fddisim {

/// The name of a random stream: a path such as (seed, point, stratum, unit), hashed. A stream thus
/// depends on what it is for, never on the thread that runs it or on the order of creation.
class StreamKey {
 public:
  constexpr explicit StreamKey(std::uint64_t seed) : hash_(mix(seed)) {}

  /// The path with one more step: a number or an enumerator.
  template <class Step>
  [[nodiscard]] constexpr StreamKey operator/(Step step) const {
    return StreamKey(hash_ ^ mix(~static_cast<std::uint64_t>(step)));
  }

  [[nodiscard]] constexpr std::uint64_t hash() const { return hash_; }

 private:
  // The output function of SplitMix64 (Steele, Lea and Flood).
  static constexpr std::uint64_t mix(std::uint64_t word) {
    word += 0x9e3779b97f4a7c15U;
    word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31U);
  }

  std::uint64_t hash_;
};

/// The xoshiro256++ generator (Blackman and Vigna), as an engine for Boost.Random's distributions.
/// Boost 1.74 has no 64-bit engine small enough to copy with every ring.
class Random {
 public:
  using result_type = std::uint64_t;
  using State = std::array<std::uint64_t, 4>;

  explicit Random(const State& state) : state_(state) {}
  explicit Random(StreamKey key)
      : state_{(key / 0).hash(), (key / 1).hash(), (key / 2).hash(), (key / 3).hash()} {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  result_type operator()() {
    auto& [a, b, c, d] = state_;
    const std::uint64_t result = std::rotl(a + d, 23) + a;
    const std::uint64_t shifted = b << 17U;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = std::rotl(d, 45);
    return result;
  }

  /// Uniform on [0, 1), in steps of 2^-53.
  double uniform() {
    return static_cast<double>(static_cast<std::int64_t>((*this)() >> 11U)) * 0x1p-53;
  }

  /// Uniform on (0, 1].
  Probability chance() { return Probability(1 - uniform()); }

  /// Uniform on 0, 1, ..., count - 1, to within count / 2^64: the high word of a 96-bit product.
  /// Boost's version divides twice, which costs a tenth of the time to simulate a frame.
  int below(int count) {
    const std::uint64_t bits = (*this)();
    const auto range = static_cast<std::uint64_t>(count);
    return static_cast<int>(((bits >> 32U) * range + ((bits & 0xffffffffU) * range >> 32U)) >> 32U);
  }

  /// Exponential with mean 1.
  double exponential();

 private:
  State state_;
};

/// The number of trials up to and including the first success. Exact for chances far below 1e-16.
class Geometric {
 public:
  /// Stands for any number of trials that no run will reach.
  static constexpr std::int64_t never = std::int64_t{1} << 62;

  explicit Geometric(Probability success);

  std::int64_t draw(Random& random) const;

 private:
  double rate_;  // -log(1 - success)
};

}  // namespace fddisim
