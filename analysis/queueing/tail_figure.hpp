#pragma once

#include <cstdint>
#include <string_view>

#include "sim/probability.hpp"

namespace fddisim {

/// The chance that a frame waits longer than a deadline, by a formula.
struct ExactTail {
  Probability probability;
  /// How far the formula and its arithmetic may be off, as a share of the probability.
  double relative_error;
  /// The name of the formula, which the cross-check goes by.
  std::string_view formula;
};

/// The work that formulas may still do. It is counted and never timed, so that results repeat.
/// A step takes about as long as one complex exponential: 30 to 60 ns.
class WorkBudget {
 public:
  /// A few tenths of a second, which is within the grace of `max_time`.
  static constexpr std::int64_t usual_steps = 8'000'000;

  explicit WorkBudget(std::int64_t steps = usual_steps) : left_(steps) {}

  void spend(std::int64_t steps) { left_ -= steps; }
  [[nodiscard]] std::int64_t left() const { return left_; }
  [[nodiscard]] bool spent() const { return left_ <= 0; }

 private:
  std::int64_t left_;
};

}  // namespace fddisim
