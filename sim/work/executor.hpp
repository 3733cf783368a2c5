#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "sim/time.hpp"
#include "sim/work/round.hpp"

namespace fddisim {

/// The outcome of one step of a study.
struct Record {
  std::uint64_t name = 0;
  /// Nesting depth: the number of steps that enclose this one.
  int depth = 0;
  /// The study's wall-clock time at its end, and whether the study was interrupted by then.
  Seconds time{0};
  bool interrupted = false;
  Bytes result = {};
  /// Set for an unfinished round: `result` is the total of this many units.
  std::optional<std::int64_t> units_done = {};
};

/// Limits the units that are issued and not yet merged. More would ride out a slower unit without
/// idle threads, but hold more results in memory.
inline constexpr std::size_t unmerged_units_per_thread = 8;

/// This process's part in carrying out the steps of a study: all of it, or a share.
class Executor {
 public:
  /// Runs the units of a queue, wherever there is room, and merges them.
  using Run = std::function<void(UnitQueue&, const Merge&)>;
  /// Carries a step out. Only the process that leads calls it.
  using Lead = std::function<Record(const Run&)>;

  virtual ~Executor() = default;

  /// Returns the same record on every process. `work` runs the step's units, if it has any.
  virtual Record take_step(std::uint64_t name, const Work& work, const Lead& lead) = 0;

  /// The number of threads of all processes together, as far as this process knows.
  [[nodiscard]] virtual int threads() const = 0;
};

}  // namespace fddisim
