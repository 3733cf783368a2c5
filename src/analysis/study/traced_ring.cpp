#include "analysis/study/traced_ring.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {

TracedRing::TracedRing(const RingModel& model, StreamKey key)
    : model_(&model), ring_(start(model, key)), tally_(layout_->columns.count(), 1) {
  const Hardware* hardware = hardware_of(model);
  std::visit(
      [&](auto& ring) {
        if constexpr (requires { ring.start_wear(); }) {
          if (hardware != nullptr && hardware->can_fail()) {
            ring.start_wear();
          }
        }
      },
      ring_);
}

TracedRing::Running TracedRing::start(const RingModel& model, StreamKey key) {
  if (const auto* timed = std::get_if<TimedTokenRing>(&model)) {
    const auto layout = std::make_shared<const MacLayout>(*timed);
    layout_ = layout;
    return MacRing(*layout, key, Losses::random, Start::at_zero);
  }
  if (const auto* own = std::get_if<DrrnRing>(&model)) {
    const auto layout = std::make_shared<const drrn::Layout>(*own);
    layout_ = layout;
    return RunningDrrn(*layout, key, Losses::random, Start::at_zero);
  }
  const auto wiring = std::make_shared<const Wiring>(std::get<PollingRing>(model));
  layout_ = wiring;
  return EventRing(*wiring, key, Losses::random, Start::at_zero);
}

void TracedRing::advance(Passes passes, std::optional<Probability> loss) {
  std::visit(
      [&](auto& ring) {
        if (loss) {
          ring.lose_token(*loss);
        }
        ring.advance(passes, TallyRow(tally_, 0));
      },
      ring_);
}

void TracedRing::watch(const Observer* observer) {
  std::visit([&](auto& ring) { ring.watch(observer); }, ring_);
}

Ticks TracedRing::now() const {
  return std::visit([](const auto& ring) { return ring.now(); }, ring_);
}

const Queues& TracedRing::queues() const {
  return std::visit([](const auto& ring) -> const Queues& { return ring.queues(); }, ring_);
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

template <class Ask>
bool TracedRing::ask(bool otherwise, const Ask& question) const {
  if (const auto* ring = std::get_if<MacRing>(&ring_)) {
    return question(*ring);
  }
  const auto* ring = std::get_if<RunningDrrn>(&ring_);
  return ring != nullptr ? question(*ring) : otherwise;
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
  return ask(true, [&](const auto& ring) {
    return ring.settled() && std::ranges::none_of(script_of(*model_), pending) &&
           (!ring.carries_frames() || std::ranges::none_of(ring.armed(), will_strike));
  });
}

bool TracedRing::collapsed() const {
  return ask(false, [](const auto& ring) { return !ring.carries_frames(); }) &&
         hardware_of(*model_)->repair.per_hour == 0 && settled();
}

std::vector<std::int64_t> TracedRing::counters() const {
  std::vector<std::int64_t> counts(counters_of(*model_).size());
  for (std::size_t counter = 0; counter < counts.size(); ++counter) {
    counts[counter] = std::llround(tally_[layout_->columns.own(counter)][0]);
  }
  return counts;
}

std::vector<FrameAccount> TracedRing::close_accounts(const TracedRing& first,
                                                     const Observer& observer) {
  closed_ = queues();
  Tally tally = tally_;
  for (std::size_t queue = 0; queue < layout_->queues.size(); ++queue) {
    closed_->admit(queue, now(), {TallyRow(tally, 0), &observer});
  }
  std::vector<FrameAccount> accounts(layout_->flows.size());
  first.queues().preview(
      now(), [&](const QueueLayout::Feed& feed, const Frame&) { ++accounts[feed.flow].arrived; });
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
  closed_.value().preview(now(), visit);
}

}  // namespace fddisim
