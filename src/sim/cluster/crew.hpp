#pragma once

#include <condition_variable>
#include <cstdint>
#include <deque>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "sim/time.hpp"
#include "sim/work/interrupt.hpp"
#include "sim/work/round.hpp"

namespace fddisim {

/// Threads that run a round's units in the background, while their owner minds the post.
class Crew {
 public:
  struct Finished {
    std::int64_t ticket;
    Bytes result;
  };

  Crew(int threads, const Work& work, Interrupt& interrupt);
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  /// If units are under way, it raises the interrupt and waits for them.
  ~Crew();

  void start(std::int64_t ticket, Unit unit);
  /// The results since the last call. Waits up to `patience` for one, and throws what a unit threw.
  std::vector<Finished> collect(Seconds patience);
  /// How long the owner may leave the post alone, if it would wait this long with nothing under
  /// way. Each look takes a processor from a unit, and a spare unit is waiting, so a busy crew
  /// needs only a few looks in a unit's time.
  [[nodiscard]] Seconds nap(Seconds when_idle) const;

 private:
  void labour();

  std::size_t most_threads_;
  const Work* work_;
  Interrupt* interrupt_;
  std::size_t uncollected_ = 0;
  /// What the last unit that was collected took.
  Seconds unit_time_{0};

  std::mutex mutex_;
  std::condition_variable to_do_;
  std::condition_variable to_collect_;
  std::deque<std::pair<std::int64_t, Unit>> waiting_;
  std::vector<Finished> finished_;
  Seconds latest_time_{0};
  std::exception_ptr failure_;
  bool closing_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace fddisim
