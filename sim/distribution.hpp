#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include "sim/random.hpp"
#include "sim/time.hpp"

namespace fddisim {

/// A random duration. Immutable and cheap to copy; the default is the constant 0.
class Distribution {
 public:
  enum class Kind { constant, uniform, exponential, histogram };

  /// Uniform from `low` to `high`, or a single value if the two are equal.
  struct Bin {
    Ticks low;
    Ticks high;
    double weight;
    bool operator==(const Bin&) const = default;
  };

  /// An exponential draw is cut off at this many means, which it exceeds with chance 4e-18.
  static constexpr double exponential_reach = 40;

  Distribution() = default;
  static Distribution constant(Ticks value);
  static Distribution uniform(Ticks low, Ticks high);
  static Distribution exponential(Seconds mean);
  /// The weights need not add up to 1, but one must be positive.
  static Distribution histogram(std::vector<Bin> bins);

  /// This distribution with a fixed time added to every draw.
  [[nodiscard]] Distribution plus(Ticks extra) const;
  [[nodiscard]] Distribution times(int factor) const;

  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] bool is_constant() const { return kind_ == Kind::constant; }
  /// Whether it is exponential with no fixed time added.
  [[nodiscard]] bool memoryless() const { return kind_ == Kind::exponential && min_ == Ticks{0}; }
  [[nodiscard]] Ticks min() const { return min_; }
  [[nodiscard]] Ticks max() const { return max_; }
  [[nodiscard]] Seconds mean() const { return mean_; }
  /// In square seconds.
  [[nodiscard]] double second_moment() const;
  /// In square seconds.
  [[nodiscard]] double variance() const;
  /// The bins, longest first, with weights that add up to 1. A constant or a uniform is one bin; an
  /// exponential has none.
  [[nodiscard]] std::vector<Bin> bins() const;
  /// The bins without a copy; empty unless this is a histogram.
  [[nodiscard]] std::span<const Bin> histogram_bins() const;
  /// The weight of the rarest bin that reaches beyond `length`; 1 if there is none.
  [[nodiscard]] double rarest_weight(Seconds length = Seconds{-1}) const;

  Ticks draw(Random& random) const {
    switch (kind_) {
      case Kind::constant:
        return min_;
      case Kind::uniform:
        return between(min_, max_, random);
      case Kind::exponential:
        return min_ + nearest_tick(scale_ * std::min(random.exponential(), exponential_reach));
      case Kind::histogram:
        break;
    }
    return draw_from_histogram(random);
  }

  /// The inverse survival function: the value that a draw exceeds with this chance.
  [[nodiscard]] Ticks exceeded_with(Probability chance) const;

  /// A draw, given that it is at least `age`, which must be possible.
  Ticks draw_at_least(Ticks age, Random& random) const;

  /// The time from a random instant to the next event of a renewal process with these gaps.
  Ticks draw_residual(Random& random) const;

  bool operator==(const Distribution& other) const;

 private:
  struct Histogram;

  static Ticks between(Ticks low, Ticks high, Random& random) {
    return low + nearest_tick((high - low) * random.uniform());
  }
  Ticks draw_from_histogram(Random& random) const;

  Kind kind_ = Kind::constant;
  Ticks min_{0};
  Ticks max_{0};
  Seconds mean_{0};
  /// For an exponential distribution, its mean above the minimum.
  std::chrono::duration<double, std::pico> scale_{0};
  std::shared_ptr<const Histogram> histogram_;
};

}  // namespace fddisim
