#pragma once

#include <atomic>
#include <chrono>

#include "sim/time.hpp"

namespace fddisim {

/// A request to stop soon, and to report what is known. Any thread or signal handler may use it.
class Interrupt {
 public:
  void raise() {
    Clock::rep unraised = 0;
    raised_at_.compare_exchange_strong(unraised, Clock::now().time_since_epoch().count());
  }

  [[nodiscard]] bool raised() const { return raised_at_ != 0; }

  /// The time since it was first raised; zero if it was not.
  [[nodiscard]] Seconds age() const {
    return raised() ? Clock::now().time_since_epoch() - Clock::duration(raised_at_) : Seconds{0};
  }

 private:
  using Clock = std::chrono::steady_clock;
  static_assert(std::atomic<Clock::rep>::is_always_lock_free);

  std::atomic<Clock::rep> raised_at_ = 0;
};

}  // namespace fddisim
