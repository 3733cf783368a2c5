#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/distribution.hpp"
#include "sim/random.hpp"
#include "sim/vector/lane_tick.hpp"

namespace fddisim {

/// Eight xoshiro256+ generators in step, which fill arrays with random integers at vector speed.
/// Their lowest three bits are weak (Blackman and Vigna), and move a uniform draw by under 2^-28.
/// The length of an array must be a multiple of 64.
class BulkRandom {
 public:
  static constexpr std::size_t generators = 8;
  /// The four state words, each with one entry for every generator.
  using State = std::array<std::array<std::uint64_t, generators>, 4>;

  explicit BulkRandom(StreamKey key);

  /// Exponential draws, rounded to integers and cut off at `limit`. `mean` is at most 2^25.
  void fill_exponential(std::span<std::int32_t> out, double mean, std::int32_t limit);

  /// Uniform draws from `low` to `high`, rounded to integers.
  void fill_uniform(std::span<std::int32_t> out, std::int32_t low, std::int32_t high);

  /// A value, and the least 32-bit random number that gives it.
  struct Choice {
    std::int32_t start;
    std::int32_t value;
  };
  /// Empty unless the distribution is a histogram of a few single values, none of them very rare.
  static std::vector<Choice> choices_of(const Distribution& time, LaneTick tick);
  void fill_choices(std::span<std::int32_t> out, std::span<const Choice> choices);

 private:
  alignas(64) State state_{};
  Random tail_;
};

}  // namespace fddisim
