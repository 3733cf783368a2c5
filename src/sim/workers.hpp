#pragma once

#include <functional>
#include <memory>

namespace fddisim {

/// Threads that run units of work side by side and merge their results in the order of issue, so
/// that the outcome does not depend on how many threads there are.
class Workers {
 public:
  /// Folds a finished unit's result into shared state. Merges run one at a time, in order.
  using Merge = std::function<void()>;
  /// Runs on any thread, and touches nothing shared.
  using Unit = std::function<Merge()>;

  /// The number of processors that this process may use.
  static int available();

  explicit Workers(int threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers();

  [[nodiscard]] int threads() const { return threads_; }

  /// Runs units until `next_unit` returns an empty one. It may be called during a merge, so the
  /// two must not share state. Only a few results for each thread are alive at any time.
  void run(const std::function<Unit()>& next_unit);

 private:
  struct Pool;
  int threads_;
  std::unique_ptr<Pool> pool_;
};

}  // namespace fddisim
