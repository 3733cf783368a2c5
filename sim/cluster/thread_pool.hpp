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

/// Threads that run a round's units in the background, while their owner polls the transport.
class ThreadPool {
 public:
  struct Finished {
    std::int64_t ticket;
    Bytes result;
  };

  ThreadPool(int threads, const Work& work, Interrupt& interrupt);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  /// If units are under way, it raises the interrupt and waits for them.
  ~ThreadPool();

  void start(std::int64_t ticket, WorkUnit unit);
  /// The results since the last call. Waits up to `patience` for one, and throws what a unit threw.
  std::vector<Finished> collect(Seconds patience);
  /// How long the owner should sleep between polls of the transport: `when_idle` if a thread is
  /// free. A busy pool has spare units queued and each look takes processor time from it, so it is
  /// polled only a few times in the duration of a unit.
  [[nodiscard]] Seconds poll_interval(Seconds when_idle) const;

 private:
  void run_units();

  std::size_t most_threads_;
  const Work* work_;
  Interrupt* interrupt_;
  std::size_t uncollected_ = 0;
  /// Run time of the last unit that was collected.
  Seconds unit_time_{0};

  std::mutex mutex_;
  std::condition_variable to_do_;
  std::condition_variable to_collect_;
  std::deque<std::pair<std::int64_t, WorkUnit>> waiting_;
  std::vector<Finished> finished_;
  Seconds latest_time_{0};
  std::exception_ptr failure_;
  bool closing_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace fddisim
