#include "analysis/trace/traced_ring.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {

TracedRing::TracedRing(RingPtr model, StreamKey key)
    : model_(std::move(model)),
      factory_(model_->factory()),
      layout_(factory_.layout.get()),
      ring_(factory_.running(key, Start::at_zero, {})),
      tally_(layout_->columns.count(), 1) {
  if (model_->has_failing_hardware()) {
    ring_->start_wear();
  }
}

void TracedRing::advance(Passes passes, std::optional<Probability> loss) {
  if (loss) {
    ring_->lose_token(*loss);
  }
  ring_->advance(passes, TallyRow(tally_, 0));
}

bool TracedRing::has_missed() const {
  for (std::size_t flow = 0; flow < layout_->flows.size(); ++flow) {
    for (std::size_t deadline = 0; deadline < layout_->flows[flow].deadlines.size(); ++deadline) {
      if (tally_[layout_->columns.misses(flow, deadline)][0] > 0) {
        return true;
      }
    }
  }
  return false;
}

bool TracedRing::settled() const {
  const auto pending = [&](const ScriptedFault& fault) {
    return fault.at.value_or(Ticks{0}) >= now() ||
           static_cast<double>(fault.token) > tally_[Columns::passes][0];
  };
  // An error may wait for a claim that never comes, or for a station that has nothing to send.
  const auto will_strike = [&](const ScriptedFault& fault) {
    const auto at_its_station = [&](const Source& source) {
      return fault.station.value_or(source.station) == source.station;
    };
    return fault.kind != ScriptedFault::Kind::claim_error &&
           (fault.kind != ScriptedFault::Kind::frame_error ||
            any_source(layout_->flows, at_its_station));
  };
  return ring_->settled() && std::ranges::none_of(model_->script(), pending) &&
         (!ring_->carries_frames() || std::ranges::none_of(ring_->armed(), will_strike));
}

bool TracedRing::collapsed() const {
  return !ring_->carries_frames() && model_->hardware()->repair.per_hour == 0 && settled();
}

std::vector<std::int64_t> TracedRing::counters() const {
  std::vector<std::int64_t> counts(model_->counters().size());
  for (std::size_t counter = 0; counter < counts.size(); ++counter) {
    counts[counter] = std::llround(tally_[layout_->columns.own(counter)][0]);
  }
  return counts;
}

std::vector<FrameAccount> TracedRing::close_accounts(const TracedRing& first, Ticks end,
                                                     const Observer& observer) {
  closed_ = ring_->queues();
  closed_at_ = end;
  Tally tally = tally_;
  for (std::size_t queue = 0; queue < layout_->queues.size(); ++queue) {
    closed_->admit(queue, end, {TallyRow(tally, 0), &observer});
  }
  std::vector<FrameAccount> accounts(layout_->flows.size());
  first.ring_->queues().preview(
      end, [&](const QueueLayout::Feed& feed, const Frame&) { ++accounts[feed.flow].arrived; });
  for_each_queued(
      [&](const QueueLayout::Feed& feed, const Frame&) { ++accounts[feed.flow].queued; });

  const Columns& columns = layout_->columns;
  for (std::size_t flow = 0; flow < accounts.size(); ++flow) {
    FrameAccount& own = accounts[flow];
    if (columns.lossy()) {
      own.dropped = std::llround(tally[columns.dropped(flow)][0]);
      own.destroyed = std::llround(tally[columns.destroyed(flow)][0]);
    }
    own.delivered = std::llround(tally[columns.frames(flow)][0]) - own.destroyed;
    if (layout_->flows[flow].sources.front().saturated) {
      own.arrived = own.delivered + own.queued + own.dropped + own.destroyed;
    }
  }
  return accounts;
}

void TracedRing::for_each_queued(
    const std::function<void(const QueueLayout::Feed&, const Frame&)>& visit) const {
  closed_.value().preview(closed_at_, visit);
}

}  // namespace fddisim
