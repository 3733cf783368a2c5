#include "app/cli/signals.hpp"

#include <atomic>
#include <cstddef>

namespace fddisim::app {
namespace {

std::atomic<Interrupt*> listening = nullptr;

void on_signal(int number) {
  // Tools such as timeout send their signal twice in quick succession.
  constexpr Seconds echo{1};
  Interrupt* interrupt = listening;
  if (interrupt == nullptr || (number != SIGUSR1 && interrupt->age() >= echo)) {
    static_cast<void>(std::signal(number, SIG_DFL));
    static_cast<void>(std::raise(number));
  } else {
    interrupt->raise();
  }
}

}  // namespace

Signals::Signals(Interrupt& interrupt) {
  listening = &interrupt;
  struct sigaction action {};
  action.sa_handler = on_signal;
  action.sa_flags = SA_RESTART;
  for (std::size_t index = 0; index < caught.size(); ++index) {
    sigaction(caught.at(index), &action, &earlier_.at(index));
  }
}

Signals::~Signals() {
  for (std::size_t index = 0; index < caught.size(); ++index) {
    sigaction(caught.at(index), &earlier_.at(index), nullptr);
  }
  listening = nullptr;
}

}  // namespace fddisim::app
