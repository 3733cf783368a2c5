#include "protocols/polling/vector/lane_block.hpp"

#include <algorithm>
#include <limits>

#include "models/queues/arrivals.hpp"

namespace fddisim {
namespace {

using Narrow = LaneState<std::int32_t>;
using Wide = LaneState<std::int64_t>;

/// A frame's age in lanes is at most `oldest`, plus `check_every`, plus one headroom, plus one
/// recovery: 15/16 of the range of T.
template <class T>
struct AgeLimits {
  static constexpr std::int64_t oldest = std::int64_t{1} << (std::numeric_limits<T>::digits - 1);
  static constexpr std::int64_t headroom = oldest / 2;
  static constexpr std::int64_t check_every = oldest / 4;
};

/// Waits are summed in floats, which keep their digits over this many terms.
constexpr std::int64_t steps_between_collections = 8192;

template <class T>
LaneState<T> blank_lanes(const LanePlan& plan, StreamKey key) {
  const PollingLayout& layout = *plan.layout;
  LaneState<T> lanes;
  lanes.heads.resize(layout.feeds.size());
  if (any_source(layout.flows, &Source::jittered)) {
    lanes.jitters.resize(layout.feeds.size());
  }
  lanes.frames.resize(plan.accounts.size());
  lanes.waits.resize(plan.accounts.size());
  lanes.counts.resize(layout.columns.count());
  // Larger pools are refilled less often, but together they should stay in the first-level cache.
  constexpr std::size_t rows_in_cache = 128;
  constexpr std::size_t fewest_rows = 4;
  constexpr std::size_t most_rows = 32;
  const std::size_t rows = std::clamp(rows_in_cache / plan.pools.size(), fewest_rows, most_rows);
  lanes.pools.reserve(plan.pools.size());
  for (const Distribution& distribution : plan.pools) {
    lanes.pools.emplace_back(distribution, plan.tick, key / sizeof(T) / lanes.pools.size(), rows);
  }
  return lanes;
}

template <class T>
LaneState<T> empty_rings(const LanePlan& plan, StreamKey key) {
  LaneState<T> lanes = blank_lanes<T>(plan, key);
  for (std::size_t feed = 0; feed < lanes.heads.size(); ++feed) {
    const ArrivalLaw& law = plan.layout->laws[feed];
    for (std::size_t lane = 0; lane < lane_count && !law.source.saturated; ++lane) {
      const Arrivals first(law, key / lane_count / feed / lane, Ticks{0});
      lanes.heads[feed][lane] = static_cast<T>(plan.tick.nearest(first.next().arrival));
      if (law.source.jittered()) {
        lanes.jitters[feed][lane] =
            static_cast<T>(plan.tick.nearest(first.next().arrival - first.nominal()));
      }
    }
  }
  return lanes;
}

/// Copies the rings to 64-bit lanes. Their sums must have been collected.
Wide widened(const Narrow& narrow, const LanePlan& plan, StreamKey key) {
  Wide wide = blank_lanes<std::int64_t>(plan, key);
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const auto unwrapped = [&](std::int32_t time) {
      return -std::int64_t{wrapping_sub(narrow.now[lane], time)};
    };
    wide.collected_at[lane] = unwrapped(narrow.collected_at[lane]);
    wide.gate[lane] = unwrapped(narrow.gate[lane]);
    wide.first[lane] = narrow.first[lane];
    wide.stop[lane] = narrow.stop[lane];
    for (std::size_t feed = 0; feed < narrow.heads.size(); ++feed) {
      wide.heads[feed][lane] = unwrapped(narrow.heads[feed][lane]);
    }
    for (std::size_t feed = 0; feed < narrow.jitters.size(); ++feed) {
      wide.jitters[feed][lane] = narrow.jitters[feed][lane];
    }
  }
  return wide;
}

/// Whether a waiting frame, or the gate of a visit under way, is too old for 32 bits.
bool outgrown(const Narrow& lanes, bool in_gated_visit) {
  const auto too_old = [&](const Lanes<std::int32_t>& times) {
    std::int32_t oldest = 0;
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      oldest = std::max(oldest, wrapping_sub(lanes.now[lane], times[lane]));
    }
    return oldest > AgeLimits<std::int32_t>::oldest;
  };
  return std::ranges::any_of(lanes.heads, too_old) || (in_gated_visit && too_old(lanes.gate));
}

/// A backlog of several weeks, which only an overloaded ring builds up, stops ageing.
void cap_ages(Wide& lanes) {
  for (Lanes<std::int64_t>& heads : lanes.heads) {
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      const std::int64_t age = wrapping_sub(lanes.now[lane], heads[lane]);
      heads[lane] = wrapping_sub(lanes.now[lane], std::min(age, AgeLimits<std::int64_t>::oldest));
    }
  }
}

/// Copies one lane's queues to another. Each lane keeps its own clock, so times are copied as ages.
template <class From, class To>
void copy_queues(const LanePlan& plan, const LaneState<From>& from, std::size_t original,
                 LaneState<To>& to, std::size_t lane) {
  const From then = from.now[original];
  const To now = to.now[lane];
  for (std::size_t feed = 0; feed < to.heads.size(); ++feed) {
    auto age = static_cast<To>(wrapping_sub(then, from.heads[feed][original]));
    if (plan.feeds[feed].poisson) {
      const To fresh = to.pools[plan.feeds[feed].gap].take();
      age = age < 0 ? -fresh : age;
    }
    to.heads[feed][lane] = wrapping_sub(now, age);
  }
  for (std::size_t feed = 0; feed < to.jitters.size(); ++feed) {
    to.jitters[feed][lane] = static_cast<To>(from.jitters[feed][original]);
  }
}

template <class Sum>
void add_scaled(const Lanes<Sum>& sums, double scale, std::span<double> column) {
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    column[lane] += static_cast<double>(sums[lane]) * scale;
  }
}

template <class Sum>
void drain(Lanes<Sum>& sums, double scale, std::span<double> column) {
  add_scaled(sums, scale, column);
  sums = {};
}

template <class Sum>
void add_waits(const LanePlan& plan, const LanePlan::Account& account, const Lanes<Sum>& waits,
               double seconds, Tally& tally) {
  add_scaled(waits, seconds, tally[plan.layout->columns.wait(account.flow)]);
  add_scaled(waits, seconds * account.wait_weight, tally[Columns::weighted_wait]);
}

/// Adds frame counts to the tally, and the part of their waits that lanes do not count.
template <class Sum>
void add_frames(const LanePlan& plan, const LanePlan::Account& account, const Lanes<Sum>& frames,
                Tally& tally) {
  add_scaled(frames, 1, tally[plan.layout->columns.frames(account.flow)]);
  add_waits(plan, account, frames,
            plan.flows[account.flow].uncounted_wait * in_seconds(plan.tick.length()), tally);
}

}  // namespace

LaneBlock::LaneBlock(const LanePlan& plan, StreamKey key) : plan_(&plan), key_(key) {
  if (plan.narrow) {
    lanes_ = empty_rings<std::int32_t>(plan, key);
  } else {
    lanes_ = empty_rings<std::int64_t>(plan, key);
  }
  renew_headroom();
}

void LaneBlock::make_room_for_stall(Tally& tally) {
  if (cursor_.headroom < plan_->longest_recovery) {
    collect(tally);
  }
  cursor_.headroom -= plan_->longest_recovery;
}

void LaneBlock::stall(std::size_t lane, Ticks outage) {
  const std::int64_t ticks = plan_->tick.nearest(outage);
  running_[lane] -= static_cast<double>(ticks);
  std::visit(
      [&]<class T>(LaneState<T>& lanes) {
        lanes.now[lane] = wrapping_add(lanes.now[lane], static_cast<T>(ticks));
      },
      lanes_);
}

void LaneBlock::clone(std::size_t lane, const LaneBlock& from, std::size_t original) {
  if (from.wide() && !wide()) {
    lanes_ = widened(std::get<Narrow>(lanes_), *plan_, key_);
  }
  unchecked_ = std::max(unchecked_, from.unchecked_);
  std::visit([&](auto& to, const auto& lanes) { copy_queues(*plan_, lanes, original, to, lane); },
             lanes_, from.lanes_);
}

void LaneBlock::run_until(std::int64_t end, Attendance attendance, Tally& tally) {
  while (cursor_.step < end) {
    if (cursor_.headroom < plan_->longest_step) {
      collect(tally);
    }
    std::visit([&](auto& lanes) { run_steps(*plan_, lanes, cursor_, end, attendance); }, lanes_);
  }
}

void LaneBlock::finish(std::span<const Passes> passes, Tally& tally) {
  collect(tally);
  Lanes<double> made{};
  std::ranges::transform(passes, made.begin(), [](Passes n) { return static_cast<double>(n); });
  add_scaled(made, 1, tally[Columns::passes]);
  // Whatever time was not switching over or recovering was spent on frames.
  add_scaled(made, -static_cast<double>(plan_->fixed_switchover), running_);
  add_scaled(running_, in_seconds(plan_->tick.length()), tally[Columns::busy]);
  if (plan_->plain) {
    for (double& frames : running_) {
      frames /= static_cast<double>(plan_->plain_frame);
    }
    add_frames(*plan_, plan_->accounts[0], running_, tally);
  }
  running_ = {};
}

template <class T>
void LaneBlock::collect(LaneState<T>& lanes, Tally& tally) {
  const PollingLayout& layout = *plan_->layout;
  const double tick = in_seconds(plan_->tick.length());
  Lanes<T> elapsed{};
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    elapsed[lane] = wrapping_sub(lanes.now[lane], lanes.collected_at[lane]);
  }
  lanes.collected_at = lanes.now;
  unchecked_ += std::ranges::max(elapsed);
  add_scaled(elapsed, tick, tally[Columns::time]);
  add_scaled(elapsed, 1, running_);

  if (plan_->fixed_switchover == 0) {
    drain(lanes.switching, -1, running_);
  }
  for (std::size_t index = 0; index < plan_->accounts.size(); ++index) {
    const LanePlan::Account& account = plan_->accounts[index];
    add_waits(*plan_, account, lanes.waits[index], tick, tally);
    lanes.waits[index] = {};
    if (!plan_->plain) {
      add_frames(*plan_, account, lanes.frames[index], tally);
      lanes.frames[index] = {};
    }
  }
  for (std::size_t flow = 0; flow < plan_->flows.size(); ++flow) {
    for (std::size_t deadline = 0; deadline < plan_->flows[flow].thresholds.size(); ++deadline) {
      const Column column = layout.columns.misses(flow, deadline);
      drain(lanes.counts[column], 1, tally[column]);
    }
  }
}

void LaneBlock::collect(Tally& tally) {
  std::visit([&](auto& lanes) { collect(lanes, tally); }, lanes_);
  keep_in_range();
  renew_headroom();
}

void LaneBlock::keep_in_range() {
  if (unchecked_ <
      (wide() ? AgeLimits<std::int64_t>::check_every : AgeLimits<std::int32_t>::check_every)) {
    return;
  }
  unchecked_ = 0;
  const bool in_gated_visit =
      cursor_.round > 0 && plan_->layout->stations[cursor_.station].service.gate;
  if (wide()) {
    cap_ages(std::get<Wide>(lanes_));
  } else if (outgrown(std::get<Narrow>(lanes_), in_gated_visit)) {
    lanes_ = widened(std::get<Narrow>(lanes_), *plan_, key_);
  }
}

void LaneBlock::renew_headroom() {
  const std::int64_t range =
      wide() ? AgeLimits<std::int64_t>::headroom : AgeLimits<std::int32_t>::headroom;
  const std::int64_t steps = std::min(steps_between_collections, range / plan_->longest_step);
  cursor_.headroom = std::max(steps * plan_->longest_step, plan_->longest_recovery);
}

}  // namespace fddisim
