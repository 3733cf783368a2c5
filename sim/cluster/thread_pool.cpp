#include "sim/cluster/thread_pool.hpp"

#include <algorithm>

#include "sim/stopwatch.hpp"

namespace fddisim {

ThreadPool::ThreadPool(int threads, const Work& work, Interrupt& interrupt)
    : most_threads_(static_cast<std::size_t>(threads)), work_(&work), interrupt_(&interrupt) {}

ThreadPool::~ThreadPool() {
  if (uncollected_ > 0) {
    interrupt_->raise();
  }
  const std::scoped_lock lock(mutex_);
  closing_ = true;
  to_do_.notify_all();
}

void ThreadPool::start(std::int64_t ticket, WorkUnit unit) {
  if (++uncollected_ > threads_.size() && threads_.size() < most_threads_) {
    threads_.emplace_back([this] { run_units(); });
  }
  const std::scoped_lock lock(mutex_);
  waiting_.emplace_back(ticket, unit);
  to_do_.notify_one();
}

std::vector<ThreadPool::Finished> ThreadPool::collect(Seconds patience) {
  std::unique_lock lock(mutex_);
  if (patience > Seconds{0}) {
    to_collect_.wait_for(lock, patience, [&] { return !finished_.empty() || failure_; });
  }
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  uncollected_ -= finished_.size();
  unit_time_ = latest_time_;
  return std::exchange(finished_, {});
}

Seconds ThreadPool::poll_interval(Seconds when_idle) const {
  constexpr double polls_per_unit = 6;
  constexpr Seconds longest{0.02};
  return uncollected_ < most_threads_
             ? when_idle
             : std::max(when_idle, std::min(unit_time_ / polls_per_unit, longest));
}

void ThreadPool::run_units() {
  std::unique_lock lock(mutex_);
  while (true) {
    to_do_.wait(lock, [&] { return closing_ || !waiting_.empty(); });
    if (closing_) {
      return;
    }
    const auto [ticket, unit] = waiting_.front();
    waiting_.pop_front();
    lock.unlock();
    try {
      const Stopwatch watch;
      Bytes result = (*work_)(unit);
      lock.lock();
      latest_time_ = watch.elapsed();
      finished_.push_back({ticket, std::move(result)});
    } catch (...) {
      if (!lock.owns_lock()) {
        lock.lock();
      }
      failure_ = std::current_exception();
    }
    to_collect_.notify_one();
  }
}

}  // namespace fddisim
