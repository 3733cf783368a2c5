#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/trace/trace.hpp"
#include "sim/stopwatch.hpp"
#include "sim/work/interrupt.hpp"

// What the ways of searching for a miss share.

namespace fddisim {

/// What to search for, and for how long. The amount of work follows from nominal costs, so the same
/// seed finds the same miss unless the wall clock runs out first.
struct MissSearch {
  /// Each of its flows has at most one deadline, and counts single misses.
  const Point& point;
  /// The flows whose misses are wanted.
  std::vector<bool> flows;
  Interrupt& interrupt;
  Seconds most_time;
  Stopwatch clock = {};

  [[nodiscard]] bool spent(double share = 1) const {
    return interrupt.raised() || clock.elapsed() >= share * most_time;
  }
  /// Whether the event makes a frame of a wanted flow miss.
  [[nodiscard]] bool wants(const RingEvent& event) const {
    return flows[event.flow] && is_miss(*point.ring, event);
  }
};

/// A miss that was drawn from some of a ring's misses, each in proportion to its probability.
struct DrawnMiss {
  /// Empty if none was found.
  std::optional<Trace> trace = {};
  /// A rough estimate of how many such misses the ring has in a second.
  double per_second = 0;
  /// How it was found, as a sentence without a capital or a full stop.
  std::string method = {};
};

/// Draws one of a stream of items in proportion to their weights, by weighted reservoir sampling.
class Reservoir {
 public:
  explicit Reservoir(StreamKey key) : random_(key) {}

  /// Whether the item with this weight replaces the one drawn so far.
  bool takes(double weight) {
    total_ += weight;
    return weight > 0 && random_.uniform() * total_ <= weight;
  }
  [[nodiscard]] double total() const { return total_; }

 private:
  Random random_;
  double total_ = 0;
};

}  // namespace fddisim
