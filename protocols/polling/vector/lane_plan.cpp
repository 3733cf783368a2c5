#include "protocols/polling/vector/lane_plan.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <optional>

namespace fddisim {
namespace {

/// Lane ticks in a mean gap between arrivals, at least. Two sources of one station then tie for a
/// tick, and are served in a fixed order, less than twice in 100,000 frames.
constexpr double ticks_per_gap = 65536;
/// Lane ticks in the mean of any other random time, at least. Rounding then moves its mean and its
/// second moment by less than 1e-7.
constexpr double ticks_per_duration = 1024;

LaneTick choose_tick(const PollingRing& ring) {
  std::int64_t grain = 0;
  Seconds coarsest = Seconds::max();
  const auto add = [&](const Distribution& time, std::optional<double> resolution) {
    for (const Distribution::Bin& bin : time.bins()) {
      grain = std::gcd(grain, std::gcd(bin.low.count(), bin.high.count()));
    }
    if (resolution || !time.is_constant()) {
      coarsest = std::min(coarsest, time.mean() / resolution.value_or(ticks_per_duration));
    }
  };
  add(ring.switchover, {});
  add(ring.faults.recovery, {});
  for (const Flow& flow : ring.flows) {
    add(flow.frame, {});
    for (const Ticks deadline : flow.deadlines) {
      grain = std::gcd(grain, deadline.count());
    }
    for (const Source& source : flow.sources) {
      if (!source.saturated) {
        add(source.gap, ticks_per_gap);  // even a constant period has a random phase
        add(source.jitter, {});
      }
    }
  }
  // Nothing is drawn more finely than a picosecond.
  coarsest = std::max<Seconds>(coarsest, Ticks{1});
  const Ticks whole = grain > 0 ? Ticks{grain} : std::chrono::floor<Ticks>(coarsest);
  return {whole, std::max<std::int64_t>(1, std::llround(std::ceil(whole / coarsest)))};
}

/// Finds or adds distributions at the end of a list. A kernel draws from pools of different roles
/// at the same time, so roles do not share pools.
class PoolRole {
 public:
  explicit PoolRole(std::vector<Distribution>& pools) : pools_(&pools) {}

  std::size_t index_of(const Distribution& distribution) {
    const auto known = std::ranges::find_if(
        own_, [&](std::size_t index) { return (*pools_)[index] == distribution; });
    if (known != own_.end()) {
      return *known;
    }
    own_.push_back(pools_->size());
    pools_->push_back(distribution);
    return own_.back();
  }

 private:
  std::vector<Distribution>* pools_;
  std::vector<std::size_t> own_;
};

bool is_plain(const PollingLayout& layout) {
  const PollingRing& ring = layout.ring;
  const auto like_the_first = [&](const PollingLayout::Station& station) {
    return station.service == Service::limited(1) && station.end_feed == station.first_feed + 1 &&
           station.wait_weight == layout.stations.front().wait_weight &&
           layout.feeds[station.first_feed].source.poisson() &&
           layout.feeds[station.first_feed].source.gap == layout.feeds.front().source.gap;
  };
  return ring.flows.size() == 1 && ring.flows[0].frame.is_constant() &&
         ring.switchover.is_constant() && std::ranges::all_of(layout.stations, like_the_first);
}

}  // namespace

LanePlan::LanePlan(const PollingLayout& described)
    : layout(&described), tick(choose_tick(described.ring)), plain(is_plain(described)) {
  const PollingRing& ring = described.ring;
  switchover_pool = PoolRole(pools).index_of(ring.switchover);

  Ticks longest_frame{0};
  for (const Flow& flow : ring.flows) {
    // A saturated source's frame arrives exactly on a tick.
    const bool on_tick = !flow.sources.empty() && flow.sources.front().saturated;
    FlowPlan plan{
        {}, std::numeric_limits<std::int64_t>::max(), (on_tick ? 0.0 : 0.5) - (plain ? 1 : 0)};
    for (const Ticks deadline : flow.deadlines) {
      plan.thresholds.push_back(tick.exactly(deadline) - (on_tick ? 0 : 1));
      plan.first_threshold = std::min(plan.first_threshold, plan.thresholds.back());
    }
    flows.push_back(plan);
    longest_frame = std::max(longest_frame, flow.frame.max());
  }

  PoolRole frames(pools);
  PoolRole gaps(pools);
  PoolRole jitters(pools);
  Ticks longest_gap{0};
  for (const auto& [source, flow] : described.feeds) {
    const PollingLayout::Station& station =
        described.stations[static_cast<std::size_t>(source.station)];
    const Account account{flow, station.wait_weight};
    const auto known =
        static_cast<std::size_t>(std::ranges::find(accounts, account) - accounts.begin());
    if (known == accounts.size()) {
      accounts.push_back(account);
    }
    feeds.push_back(
        {frames.index_of(ring.flows[flow].frame), gaps.index_of(source.gap),
         jitters.index_of(source.jitter), known, flows[flow].first_threshold, source.poisson(),
         station.end_feed == station.first_feed + 1 && !source.jittered() && !source.saturated});
    longest_gap = std::max(longest_gap, source.gap.max() + source.jitter.max());
  }

  if (plain) {
    plain_frame = tick.exactly(longest_frame);
  }
  if (ring.switchover.is_constant()) {
    fixed_switchover = tick.exactly(ring.switchover.max());
  }
  longest_step = tick.nearest(longest_frame + ring.switchover.max()) + 2;
  longest_recovery = tick.nearest(ring.faults.recovery.max()) + 1;
  narrow = tick.nearest(longest_gap) <= longest_narrow_gap &&
           std::max(longest_step, longest_recovery) <= longest_narrow_step;
}

}  // namespace fddisim
