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
struct Unit {
  std::size_t kind = 0;
  /// Among those of its kind in its round, from 0.
  std::int64_t number = 0;
};

/// Units that may run side by side.
struct Round {
  /// Tells it from other work, so that no result is ever taken for another's.
  StreamKey name;
  /// How many there are of each kind.
  std::vector<std::int64_t> units;
  /// Once this holds, no unit starts but the first of each kind.
  std::function<bool()> out_of_time = [] { return false; };
};

/// A round's units in the order in which they start and merge. The kind that is furthest behind
/// goes next, so that a round cut short keeps its mix.
class Lineup {
 public:
  /// Leaves out the first `done` units.
  explicit Lineup(const Round& round, std::int64_t done = 0);

  /// Empty at the end of the round, or of its time.
  std::optional<Unit> next();

 private:
  Unit pop();

  const Round* round_;
  std::vector<std::int64_t> issued_;
  /// The share that is issued of each unfinished kind, and the kind.
  std::set<std::pair<double, std::size_t>> waiting_;
};

/// Runs a unit. It may be called on any thread, and touches nothing shared.
using Work = std::function<Bytes(Unit)>;
/// Takes in a unit's result. It is called for one unit at a time, in the order of the lineup.
using Merge = std::function<void(Unit, const Bytes&)>;

}  // namespace fddisim
