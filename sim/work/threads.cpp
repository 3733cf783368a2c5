#include "sim/work/threads.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <thread>
#include <utility>

#include "sim/work/cpu_quota.hpp"

namespace fddisim {
namespace {

class ThreadExecutor final : public Executor {
 public:
  explicit ThreadExecutor(int threads) : threads_(threads), arena_(threads) {
    if (threads > tbb::info::default_concurrency()) {
      limit_.emplace(tbb::global_control::max_allowed_parallelism,
                     static_cast<std::size_t>(threads));
    }
  }

  Record take_step(std::uint64_t /*name*/, const Work& work, const Lead& lead) override {
    return lead([&](UnitQueue& queue, const Merge& merge) {
      arena_.execute([&] { pipe(queue, work, merge); });
    });
  }

  [[nodiscard]] int threads() const override { return threads_; }

 private:
  void pipe(UnitQueue& queue, const Work& work, const Merge& merge) const {
    using Done = std::pair<WorkUnit, Bytes>;
    const auto issue = [&](tbb::flow_control& flow) {
      const std::optional<WorkUnit> unit = queue.next();
      if (!unit) {
        flow.stop();
      }
      return unit.value_or(WorkUnit{});
    };
    tbb::parallel_pipeline(
        unmerged_units_per_thread * static_cast<std::size_t>(threads_),
        tbb::make_filter<void, WorkUnit>(tbb::filter_mode::serial_in_order, issue) &
            tbb::make_filter<WorkUnit, Done>(
                tbb::filter_mode::parallel, [&](WorkUnit unit) { return Done(unit, work(unit)); }) &
            tbb::make_filter<Done, void>(tbb::filter_mode::serial_in_order, [&](const Done& done) {
              merge(done.first, done.second);
            }));
  }

  int threads_;
  /// Lets the arena have more threads than there are processors.
  std::optional<tbb::global_control> limit_;
  tbb::task_arena arena_;
};

}  // namespace

int available_threads(int processes) {
  int threads = tbb::info::default_concurrency();
  // Processes that are not bound to processors of their own would otherwise each take them all.
  if (processes > 1) {
    threads = std::min(threads, static_cast<int>(std::thread::hardware_concurrency()) / processes);
  }
  if (const std::optional<int> quota = cpu_quota()) {
    threads = std::min(threads, *quota / processes);
  }
  return std::max(threads, 1);
}

std::unique_ptr<Executor> thread_executor(int threads) {
  return std::make_unique<ThreadExecutor>(threads);
}

}  // namespace fddisim
