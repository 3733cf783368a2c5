#pragma once

#include <chrono>

#include "sim/time.hpp"

namespace fddisim {

/// Wall-clock time since construction.
class Stopwatch {
 public:
  [[nodiscard]] Seconds elapsed() const { return std::chrono::steady_clock::now() - start_; }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace fddisim
