#pragma once

#include <array>
#include <csignal>

#include "sim/work/interrupt.hpp"

namespace fddisim::app {

/// While it lives, Ctrl-C, SIGTERM and SIGUSR1 raise an interrupt. One of the first two that comes
/// a second or more after that ends the process. There may be only one at a time.
class Signals {
 public:
  explicit Signals(Interrupt& interrupt);
  Signals(const Signals&) = delete;
  Signals& operator=(const Signals&) = delete;
  ~Signals();

 private:
  /// mpirun passes on SIGUSR1 and waits. After the other two, it kills.
  static constexpr std::array caught = {SIGINT, SIGTERM, SIGUSR1};

  std::array<struct sigaction, caught.size()> earlier_{};
};

}  // namespace fddisim::app
