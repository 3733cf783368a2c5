#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "sim/time.hpp"
#include "sim/work/round.hpp"

namespace fddisim {

/// How a step of a study came out.
struct Record {
  std::uint64_t name = 0;
  /// How many steps it is part of.
  int depth = 0;
  /// The study's wall-clock time at its end, and whether the study was interrupted by then.
  Seconds time{0};
  bool interrupted = false;
  Bytes result = {};
  /// Set in a round that is still under way: `result` is the total of so many units.
  std::optional<std::int64_t> units_done = {};
};

/// This process's part in carrying out the steps of a study: all of it, or a share.
class Team {
 public:
  /// Runs the units of a lineup, wherever there is room, and merges them.
  using Run = std::function<void(Lineup&, const Merge&)>;
  /// Carries a step out. Only the process that leads calls it.
  using Lead = std::function<Record(const Run&)>;

  virtual ~Team() = default;

  /// Returns the same record on every process. `work` runs the step's units, if it has any.
  virtual Record take_step(std::uint64_t name, const Work& work, const Lead& lead) = 0;

  /// Of all processes together, as far as this one knows.
  [[nodiscard]] virtual int threads() const = 0;
};

}  // namespace fddisim
