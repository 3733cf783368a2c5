#include "protocols/polling/model/event_ring.hpp"

#include <algorithm>
#include <utility>

#include "sim/renewals.hpp"

namespace fddisim {

EventRing::EventRing(const PollingLayout& layout, StreamKey key, Losses losses, Start start)
    : layout_(&layout),
      random_(key / 0),
      loss_gap_(losses == Losses::random ? layout.ring.faults.token_loss : Probability{}),
      queues_(layout, key / 1, start),
      station_(start == Start::at_zero ? 0 : random_.below(layout.ring.stations())),
      until_loss_(loss_gap_.draw(random_)),
      // A trace runs a stretch twice, once watched, and both must draw the same switch-overs.
      jumps_(layout.jumps && (start == Start::anywhere || layout.ring.switchover.is_constant())) {}

/// Takes the token towards the next station that may have a frame, by at most `most` passes, of
/// which none starts after `until` or loses the token. Returns their number.
inline Passes EventRing::skip(Passes most, Ticks until) {
  const auto wants = [&](int station) {
    return queues_.head_arrival(static_cast<std::size_t>(station));
  };
  if (demand_.empty()) [[unlikely]] {
    demand_.reset(layout_->lap.size(), wants);
  } else {
    demand_.update(last_stop_, wants(last_stop_));
  }
  most = std::min(most, until_loss_ - 1);
  until = std::min(until, token_due_ + clock_range);
  Lap::Visit stop{station_, token_due_};
  const Distribution& switchover = layout_->ring.switchover;
  if (switchover.is_constant()) {
    stop = demand_.next_stop(layout_->lap, stop, most, until);
  } else if (const Ticks idle = std::min(until, demand_.earliest()) - token_due_; idle > Ticks{0}) {
    const Renewals passes = draw_renewals(switchover, idle, most, random_);
    stop = {static_cast<int>((station_ + passes.count) % layout_->lap.size()),
            token_due_ + passes.sum, passes.count};
  }
  last_stop_ = station_ = stop.place;
  token_due_ = stop.time;
  until_loss_ -= stop.skipped;
  return stop.skipped;
}

void EventRing::advance(Passes passes, TallyRow row) {
  records_.row = row;
  row[Columns::passes] += static_cast<double>(passes);
  const bool jumps = jumps_ && records_.observer == nullptr;
  for (; passes > 0; --passes) {
    passes -= jumps ? skip(passes - 1, never) : 0;
    now_ = token_due_;
    if (queues_.head_arrival(static_cast<std::size_t>(station_)) <= now_) {
      serve();
    } else {
      records_.note({events::token_repeated, now_, station_});
    }
    pass_token(layout_->ring.switchover.draw(random_));
    if (now_ > clock_range) {
      tally_time();
      rewind_clock(now_);
    }
  }
  tally_time();
  observed_ = token_due_;
}

RunLength EventRing::run(Ticks span, Passes most, TallyRow row, Probe* probe) {
  records_.row = row;
  records_.probe = probe;
  if (now_ > clock_range) {
    rewind_clock(now_);
  }
  const Distribution& switchover = layout_->ring.switchover;
  const Ticks start = observed_;
  const Ticks until = start + span;
  Passes passes = 0;
  const bool jumps = jumps_ && records_.observer == nullptr &&
                     (probe == nullptr || !probe->switchover_tail.tilted());
  for (; passes < most && token_due_ <= until; ++passes) {
    passes += jumps && sent_ == 0 ? skip(most - passes - 1, until) : 0;
    if (token_due_ > until) {
      break;
    }
    now_ = std::max(now_, token_due_);
    while (now_ <= until && may_send()) {
      if (sent_ == 0) {
        records_.note({events::token_captured, now_, station_});
      }
      send();
    }
    if (now_ > until) {
      break;
    }
    records_.note({sent_ > 0 ? events::token_released : events::token_repeated, now_, station_});
    pass_token(probe != nullptr ? probe->draw(switchover, probe->switchover_tail, random_)
                                : switchover.draw(random_));
  }
  observed_ = passes < most ? until : now_;
  return {passes, observed_ - start};
}

double EventRing::hasten(std::size_t feed, Ticks span) {
  demand_.clear();
  return queues_.hasten(feed, observed_, span);
}

void EventRing::forget_phases() {
  rewind_clock(observed_);
  queues_.forget_phases();
}

TokenPlace EventRing::token() const {
  const Service service = layout_->stations[static_cast<std::size_t>(station_)].service;
  const bool last_frame =
      sent_ > 0 &&
      (sent_ >= service.limit ||
       (service.gate && queues_.head_arrival(static_cast<std::size_t>(station_)) > token_due_));
  if (last_frame) {
    return {(station_ + 1) % layout_->ring.stations(),
            now_ + nearest_tick(layout_->ring.switchover.mean())};
  }
  return {station_, std::max(now_, token_due_), restored_ > observed_};
}

Allowance EventRing::allowance(std::size_t queue, int station, Ticks at) const {
  const Service service = layout_->stations[queue].service;
  // A forecast that is half a switch-over past the present frame has been round the ring.
  const bool here =
      station == station_ && at - std::max(now_, token_due_) < layout_->ring.switchover.mean() / 2;
  const Ticks gate = here ? token_due_ : at;
  return {.frames = static_cast<double>(service.limit - (here ? sent_ : 0)),
          .gate = service.gate ? gate : never};
}

void EventRing::redraw_future(StreamKey key) {
  random_ = Random(key / 0);
  until_loss_ = loss_gap_.draw(random_);
  queues_.redraw_future(key / 1, observed_);
  demand_.clear();
}

/// Sends the frames of the token's station, for as long as its service allows.
inline void EventRing::serve() {
  records_.note({events::token_captured, now_, station_});
  while (may_send()) {
    send();
  }
  records_.note({events::token_released, now_, station_});
}

inline bool EventRing::may_send() const {
  const auto queue = static_cast<std::size_t>(station_);
  const Service service = layout_->stations[queue].service;
  return queues_.head_arrival(queue) <= (service.gate ? token_due_ : now_) && sent_ < service.limit;
}

inline void EventRing::send() {
  const auto queue = static_cast<std::size_t>(station_);
  const Queues::Sent frame = queues_.send(queue, now_, records_);
  records_.row[Columns::weighted_wait] +=
      layout_->stations[queue].wait_weight * in_seconds(frame.wait);
  records_.note(frame.event(now_, station_, RingEvent::nobody));
  now_ += frame.length;
  ++sent_;
}

inline void EventRing::pass_token(Ticks switchover) {
  station_ = station_ + 1 == layout_->ring.stations() ? 0 : station_ + 1;
  sent_ = 0;
  token_due_ = now_ + switchover;
  if (--until_loss_ == 0) {
    until_loss_ = loss_gap_.draw(random_);
    lose_token(random_.chance());
  }
}

void EventRing::rewind_clock(Ticks origin) {
  queues_.rewind(origin);
  demand_.clear();
  for (Ticks* time : {&now_, &token_due_, &tallied_until_, &observed_, &restored_}) {
    rewind(*time, origin);
  }
}

void EventRing::lose_token(Probability rarity) {
  const Faults& faults = layout_->ring.faults;
  const int stations = layout_->ring.stations();
  records_.note(
      {events::token_lost, now_, (station_ + stations - 1) % stations, Ticks{0}, station_});
  token_due_ += faults.recovery.exceeded_with(rarity);
  restored_ = token_due_;
  station_ = faults.token_return.draw(station_, stations, random_);
  records_.note({events::ring_restored, token_due_, station_, token_due_ - now_});
}

void EventRing::tally_time() {
  records_.row[Columns::time] += in_seconds(token_due_ - std::exchange(tallied_until_, token_due_));
}

}  // namespace fddisim
