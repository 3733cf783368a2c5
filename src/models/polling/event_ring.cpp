#include "models/polling/event_ring.hpp"

#include <algorithm>
#include <utility>

namespace fddisim {
namespace {

/// The clock starts again from 0 once it passes this: 13 days.
constexpr Ticks clock_range{std::int64_t{1} << 60};

}  // namespace

EventRing::EventRing(const Wiring& wiring, StreamKey key, Losses losses)
    : wiring_(&wiring),
      random_(key),
      loss_gap_(losses == Losses::random ? wiring.ring.faults.token_loss : Probability{}),
      waiting_(wiring.stations.size()),
      station_(static_cast<std::uint32_t>(random_.below(wiring.ring.stations()))),
      until_loss_(loss_gap_.draw(random_)) {
  for (const Wiring::Feed& feed : wiring.feeds) {
    const Ticks nominal = feed.source.saturated ? now_ : feed.source.gap.draw_residual(random_);
    heads_.push_back({nominal + feed.source.jitter.draw(random_), nominal});
  }
  announce_all();
}

void EventRing::advance(Passes passes, TallyRow row) {
  row[Columns::passes] += static_cast<double>(passes);
  for (; passes > 0; --passes) {
    schedule(token_due_, Kind::token_arrives);
    while (true) {
      const auto [due, order, event] = events_.pop();
      now_ = due;
      if (event.kind == Kind::frame_arrives) {
        ++waiting_[event.station];
      } else if (waiting_[station_] == 0 || !start_frame(row)) {
        break;
      }
    }
    pass_token();
    if (now_ > clock_range) {
      tally_time(row);
      rewind_clock();
    }
  }
  tally_time(row);
}

Gauge EventRing::gauge(std::size_t flow) const {
  Ticks oldest{0};
  int backlogged = 0;
  for (std::size_t feed = 0; feed < heads_.size(); ++feed) {
    const Ticks age = token_due_ - heads_[feed].arrival;
    backlogged += age >= Ticks{0} ? 1 : 0;
    oldest = wiring_->feeds[feed].flow == flow ? std::max(oldest, age) : oldest;
  }
  return {oldest, backlogged};
}

void EventRing::redraw_future(StreamKey key) {
  random_ = Random(key);
  until_loss_ = loss_gap_.draw(random_);
  for (std::size_t feed = 0; feed < heads_.size(); ++feed) {
    const Source& source = wiring_->feeds[feed].source;
    if (source.poisson() && heads_[feed].arrival > token_due_) {
      const Ticks arrival = token_due_ + source.gap.draw(random_);
      heads_[feed] = {arrival, arrival};
    }
  }
  announce_all();
}

inline void EventRing::schedule(Ticks due, Kind kind) {
  events_.schedule(due, static_cast<std::uint8_t>(kind), {kind, station_});
}

/// Counts a source's head as waiting, at once or when it arrives.
inline void EventRing::announce(std::size_t feed) {
  const auto station = static_cast<std::uint32_t>(wiring_->feeds[feed].source.station);
  if (heads_[feed].arrival <= now_) {
    ++waiting_[station];
  } else {
    events_.schedule_distant(heads_[feed].arrival, static_cast<std::uint8_t>(Kind::frame_arrives),
                             {Kind::frame_arrives, station});
  }
}

/// Only while no event of the token is pending.
void EventRing::announce_all() {
  events_.clear();
  std::ranges::fill(waiting_, 0);
  for (std::size_t feed = 0; feed < heads_.size(); ++feed) {
    announce(feed);
  }
}

/// Starts to send the oldest frame of the token's station, if the service allows another.
inline bool EventRing::start_frame(TallyRow row) {
  const Wiring::Station& station = wiring_->stations[station_];
  if (sent_in_visit_ == station.service.limit) {
    return false;
  }
  std::size_t oldest = station.first_feed;
  for (std::size_t feed = oldest + 1; feed < station.end_feed; ++feed) {
    oldest = heads_[feed].arrival < heads_[oldest].arrival ? feed : oldest;
  }
  if (station.service.gate && heads_[oldest].arrival > token_due_) {
    return false;
  }

  const std::size_t flow_index = wiring_->feeds[oldest].flow;
  const Flow& flow = wiring_->ring.flows[flow_index];
  const Columns& columns = wiring_->columns;
  const Ticks wait = now_ - heads_[oldest].arrival;
  const Ticks duration = flow.frame.draw(random_);
  row[Columns::busy] += in_seconds(duration);
  row[Columns::weighted_wait] += station.wait_weight * in_seconds(wait);
  row[columns.frames(flow_index)] += 1;
  row[columns.wait(flow_index)] += in_seconds(wait);
  for (std::size_t deadline = 0; deadline < flow.deadlines.size(); ++deadline) {
    row[columns.misses(flow_index, deadline)] += wait > flow.deadlines[deadline] ? 1 : 0;
  }

  ++sent_in_visit_;
  replace_head(oldest, now_ + duration);
  schedule(now_ + duration, Kind::frame_sent);
  return true;
}

inline void EventRing::replace_head(std::size_t feed, Ticks sent_at) {
  const Source& source = wiring_->feeds[feed].source;
  Head& head = heads_[feed];
  head.nominal = source.saturated ? sent_at : head.nominal + source.gap.draw(random_);
  head.arrival = head.nominal + source.jitter.draw(random_);
  --waiting_[station_];
  announce(feed);
}

inline void EventRing::pass_token() {
  sent_in_visit_ = 0;
  station_ = station_ + 1 == waiting_.size() ? 0 : station_ + 1;
  token_due_ = now_ + wiring_->ring.switchover.draw(random_);
  if (--until_loss_ == 0) {
    until_loss_ = loss_gap_.draw(random_);
    lose_token(random_.chance());
  }
}

void EventRing::lose_token(Probability rarity) {
  const Faults& faults = wiring_->ring.faults;
  token_due_ += faults.recovery.exceeded_with(rarity);
  station_ = static_cast<std::uint32_t>(
      faults.token_return.draw(static_cast<int>(station_), wiring_->ring.stations(), random_));
}

void EventRing::tally_time(TallyRow row) {
  row[Columns::time] += in_seconds(token_due_ - std::exchange(tallied_until_, token_due_));
}

/// Moves the origin of time to now. A backlog older than the clock's range, which only an
/// overloaded ring builds up, stops ageing.
void EventRing::rewind_clock() {
  for (Head& head : heads_) {
    const Ticks jitter = head.arrival - head.nominal;
    head.nominal = std::max(head.nominal - now_, -clock_range);
    head.arrival = head.nominal + jitter;
  }
  token_due_ -= now_;
  tallied_until_ -= now_;
  now_ = Ticks{0};
  announce_all();
}

}  // namespace fddisim
