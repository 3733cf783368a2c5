#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "protocols/polling/model/polling_layout.hpp"
#include "sim/vector/lane_tick.hpp"

namespace fddisim {

/// How a polling ring is laid out on lanes. It never changes, and all blocks of rings share it.
///
/// Every fixed time of the ring is a whole number of lane ticks, and random times are rounded to a
/// tick that is fine beside their mean. An arrival is filed under the tick that follows it, so its
/// true wait is on average half a tick longer than the lanes count. The plan allows for that.
struct LanePlan {
  /// Limits that keep every difference of two times within 32 bits, in lane ticks.
  static constexpr std::int64_t longest_narrow_gap = std::int64_t{1} << 30;
  static constexpr std::int64_t longest_narrow_step = std::int64_t{1} << 27;

  struct FeedPlan {
    /// Indices into `pools`.
    std::size_t frame;
    std::size_t gap;
    std::size_t jitter;
    /// Index into `accounts`.
    std::size_t account;
    /// A copy of its flow's `first_threshold`.
    std::int64_t first_threshold;
    bool poisson;
    /// Whether it is its station's only feed, has no jitter and is not saturated.
    bool simple;
  };

  /// Frames whose waits are summed together.
  struct Account {
    std::size_t flow;
    double wait_weight;
    bool operator==(const Account&) const = default;
  };

  struct FlowPlan {
    /// A frame misses a deadline if it waits more lane ticks than this.
    std::vector<std::int64_t> thresholds;
    /// The least of the thresholds.
    std::int64_t first_threshold;
    /// What a frame has waited, on average, beyond the ticks that lanes sum. The kernel for plain
    /// rings sums one tick too many for each.
    double uncounted_wait;
  };

  /// `described` must outlive the plan.
  explicit LanePlan(const PollingLayout& described);

  const PollingLayout* layout;
  LaneTick tick;
  /// Each distribution that lanes draw from, once for each of its roles.
  std::vector<Distribution> pools;
  std::size_t switchover_pool = 0;
  std::vector<FeedPlan> feeds;
  std::vector<FlowPlan> flows;
  std::vector<Account> accounts;
  /// The longest frame and the longest switch-over together, in lane ticks.
  std::int64_t longest_step = 0;
  std::int64_t longest_recovery = 0;
  /// Whether the ring can start on 32-bit lanes.
  bool narrow = false;
  /// Whether the ring is of the published kind, which has a kernel of its own: one Poisson flow
  /// spread evenly over all stations, 1-limited service, and constant frames and switch-overs.
  bool plain = false;
  /// In lane ticks: the frame of a plain ring, and the switch-over, or 0 if that is random.
  std::int64_t plain_frame = 0;
  std::int64_t fixed_switchover = 0;
};

}  // namespace fddisim
