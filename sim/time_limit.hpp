#pragma once

#include <functional>
#include <stdexcept>
#include <utility>

namespace fddisim {

class OutOfTime : public std::runtime_error {
 public:
  OutOfTime() : std::runtime_error("the time limit has passed") {}
};

/// Stops a long computation by throwing OutOfTime from within. Each thread needs its own copy. In
/// a study, use it only within a step of `Workers`, so that all ranks and replays see one outcome.
class TimeLimit {
 public:
  /// No limit.
  TimeLimit() = default;
  explicit TimeLimit(std::function<bool()> passed) : passed_(std::move(passed)) {}

  void check() const {
    if (passed_ && passed_()) {
      throw OutOfTime();
    }
  }

  /// For inner loops: checks once enough work has added up, in operations of a few nanoseconds.
  template <class Number>
  void spend(Number operations) const {
    if ((unchecked_ += static_cast<double>(operations)) >= operations_between_checks) {
      unchecked_ = 0;
      check();
    }
  }

 private:
  /// Enough to hide the cost of reading a clock.
  static constexpr double operations_between_checks = 1e4;

  std::function<bool()> passed_;
  mutable double unchecked_ = 0;
};

/// Calls `work`, and tells whether it got to its end.
template <class Work>
bool in_time(const Work& work) {
  try {
    work();
    return true;
  } catch (const OutOfTime&) {
    return false;
  }
}

}  // namespace fddisim
