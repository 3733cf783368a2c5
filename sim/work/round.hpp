#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "sim/random.hpp"
#include "sim/work/bytes.hpp"

namespace fddisim {

/// A piece of work that may run on any thread of any process.
struct WorkUnit {
  std::size_t kind = 0;
  /// Its index among the units of its kind in its round, from 0.
  std::int64_t number = 0;
};

/// A set of work units that may run in parallel.
struct Round {
  /// Identifies the round, so that a journal never mistakes another round's result for its own.
  StreamKey name;
  /// The number of units of each kind.
  std::vector<std::int64_t> units;
  /// Once this holds, no unit starts but the first of each kind.
  std::function<bool()> out_of_time = [] { return false; };
};

/// A round's units in the order in which they start and merge. The kind that is furthest behind
/// goes next, so that a round cut short keeps its mix.
class UnitQueue {
 public:
  /// Leaves out the first `done` units.
  explicit UnitQueue(const Round& round, std::int64_t done = 0);

  /// Empty at the end of the round, or of its time.
  std::optional<WorkUnit> next();

 private:
  WorkUnit pop();

  const Round* round_;
  std::vector<std::int64_t> issued_;
  /// For each unfinished kind: (the fraction of its units issued, the kind).
  std::set<std::pair<double, std::size_t>> waiting_;
};

/// Runs a unit. It may be called on any thread, and touches nothing shared.
using Work = std::function<Bytes(WorkUnit)>;
/// Takes in a unit's result. It is called for one unit at a time, in the order of the queue.
using Merge = std::function<void(WorkUnit, const Bytes&)>;

}  // namespace fddisim
