#include "sim/cluster/crew.hpp"

namespace fddisim {

Crew::Crew(int threads, const Work& work, Interrupt& interrupt)
    : most_threads_(static_cast<std::size_t>(threads)), work_(&work), interrupt_(&interrupt) {}

Crew::~Crew() {
  if (uncollected_ > 0) {
    interrupt_->raise();
  }
  const std::scoped_lock lock(mutex_);
  closing_ = true;
  to_do_.notify_all();
}

void Crew::start(std::int64_t ticket, Unit unit) {
  if (++uncollected_ > threads_.size() && threads_.size() < most_threads_) {
    threads_.emplace_back([this] { labour(); });
  }
  const std::scoped_lock lock(mutex_);
  waiting_.emplace_back(ticket, unit);
  to_do_.notify_one();
}

std::vector<Crew::Finished> Crew::collect(Seconds patience) {
  std::unique_lock lock(mutex_);
  if (patience > Seconds{0}) {
    to_collect_.wait_for(lock, patience, [&] { return !finished_.empty() || failure_; });
  }
  if (failure_) {
    std::rethrow_exception(failure_);
  }
  uncollected_ -= finished_.size();
  return std::exchange(finished_, {});
}

void Crew::labour() {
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
      Bytes result = (*work_)(unit);
      lock.lock();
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
