#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/distribution.hpp"
#include "sim/probability.hpp"

namespace fddisim {

struct Frame {
  Ticks arrival;
  /// Transmission time; 0 until it has been drawn.
  Ticks length;
};

/// A source that is switched on and off in turn. The gap to its next frame runs only while it is
/// on.
struct OnOff {
  Distribution on;
  Distribution off;

  [[nodiscard]] double duty() const { return on.mean() / (on.mean() + off.mean()); }
};

/// Recorded arrivals, played over and over.
struct Replay {
  /// At least one; in order, from 0 up to `cycle`. A length of 0 is drawn as the flow says.
  std::vector<Frame> frames;
  Ticks cycle;
  /// When the first cycle begins, on the clock that all stations share.
  Ticks start{0};
};

/// When the frames of one flow arrive at one station.
struct Source {
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  /// Counted from 0. Files and reports count from 1.
  int station = 0;
  /// Time between nominal arrivals: exponential for a Poisson source, constant for a periodic one.
  Distribution gap;
  /// Added to each nominal arrival. At most the shortest gap, so that frames stay in order.
  Distribution jitter;
  /// The next frame arrives as the last one has been sent; nothing else here is used.
  bool saturated = false;
  /// The phase of a periodic source, on the clock that all stations share. Random if empty.
  std::optional<Ticks> phase = {};
  std::shared_ptr<const OnOff> bursts = {};
  /// Recorded arrivals that replace `gap`, on the shared clock.
  std::shared_ptr<const Replay> replay = {};
  /// The number of frames that arrive together.
  int message = 1;
  /// Buffer capacity, in frames. A frame that finds no room is dropped.
  std::size_t buffer = unlimited;

  [[nodiscard]] bool jittered() const { return jitter.max() > Ticks{0}; }
  [[nodiscard]] bool buffered() const { return buffer != unlimited; }
  /// Whether it sends single frames as a renewal process, and drops none.
  [[nodiscard]] bool plain() const {
    return !phase && !bursts && !replay && message == 1 && !buffered();
  }
  /// Whether its next arrival is independent of the past.
  [[nodiscard]] bool memoryless() const {
    return gap.kind() == Distribution::Kind::exponential && !bursts;
  }
  [[nodiscard]] bool poisson() const { return plain() && memoryless(); }

  /// Frames offered per second; 0 for a saturated source, whose rate depends on the ring.
  [[nodiscard]] double rate() const;
  /// The least time between two arrivals.
  [[nodiscard]] Ticks shortest_gap() const;
};

/// Which of a station's queues a flow uses, in a protocol that has several.
struct Access {
  static constexpr int priorities = 8;

  bool synchronous = false;
  /// The priority of asynchronous frames; the highest goes first.
  int priority = 0;

  [[nodiscard]] int level() const { return synchronous ? priorities : priority; }
};

/// What counts as a miss of a flow, and what is asked about its misses.
struct MissRule {
  /// Deadlines run until the frame's last bit reaches its destination, and not only until its first
  /// bit is sent.
  bool on_delivery = false;
  /// A miss counts only if it ends a streak of so many successive misses of its source.
  int in_a_row = 1;
  /// Each source's misses are also counted apart.
  bool by_station = false;
  /// The largest share of frames that may miss; without a deadline, that may be dropped.
  std::optional<Probability> requirement = {};
  /// The share of misses for which the flow's smallest deadline is sought.
  std::optional<Probability> target = {};

  /// Whether a frame's wait alone decides, and only the flow's total is kept.
  [[nodiscard]] bool plain() const { return !on_delivery && in_a_row == 1 && !by_station; }
};

/// Frames of one kind, with a result of their own. Sources of one level at a station share a queue.
struct Flow {
  std::string name;
  /// Transmission time of a frame.
  Distribution frame;
  std::vector<Source> sources;
  /// A frame misses each of these that its delay exceeds, and all if it is dropped or destroyed.
  /// The delay is its wait, or with `rule.on_delivery` the time until it has been delivered.
  std::vector<Ticks> deadlines;
  Access access = {};
  /// The stations that its frames go to, in order; all if empty. Each source has one besides its
  /// own.
  std::vector<int> destinations = {};
  MissRule rule = {};

  /// Whether it has deadlines, and counts only streaks of misses.
  [[nodiscard]] bool has_streaks() const { return rule.in_a_row > 1 && !deadlines.empty(); }
  [[nodiscard]] bool counts_stations() const { return rule.by_station && !deadlines.empty(); }

  /// The frames that its sources, other than saturated ones, offer in a second.
  [[nodiscard]] double rate() const;

  /// A saturated source never has more than one frame waiting.
  [[nodiscard]] bool can_overflow() const {
    return !sources.empty() && sources.front().buffered() && !sources.front().saturated;
  }

  /// Draws one of the destinations other than the sender, with equal chance.
  int draw_destination(int sender, int stations, Random& random) const {
    if (!destinations.empty()) {
      return draw_listed_destination(sender, random);
    }
    const int other = random.below(stations - 1);
    return other + (other >= sender && stations > 1 ? 1 : 0);
  }

 private:
  [[gnu::noinline]] int draw_listed_destination(int sender, Random& random) const;
};

inline bool has_requirement(const std::vector<Flow>& flows) {
  return std::ranges::any_of(flows,
                             [](const Flow& flow) { return flow.rule.requirement.has_value(); });
}

/// Whether a source of any flow passes a test, which may be a member of Source.
template <class Test>
bool any_source(const std::vector<Flow>& flows, Test test) {
  return std::ranges::any_of(
      flows, [&](const Flow& flow) { return std::ranges::any_of(flow.sources, test); });
}

}  // namespace fddisim
