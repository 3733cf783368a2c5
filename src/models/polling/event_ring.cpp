#include "models/polling/event_ring.hpp"

#include <utility>

namespace fddisim {

EventRing::EventRing(const Wiring& wiring, StreamKey key, Losses losses, Start start)
    : wiring_(&wiring),
      random_(key / 0),
      loss_gap_(losses == Losses::random ? wiring.ring.faults.token_loss : Probability{}),
      queues_(wiring, key / 1, start),
      station_(start == Start::at_zero ? 0 : random_.below(wiring.ring.stations())),
      until_loss_(loss_gap_.draw(random_)) {}

void EventRing::advance(Passes passes, TallyRow row) {
  records_.row = row;
  row[Columns::passes] += static_cast<double>(passes);
  for (; passes > 0; --passes) {
    now_ = token_due_;
    if (queues_.head(static_cast<std::size_t>(station_)).arrival <= now_) {
      serve();
    } else {
      records_.note({RingEvent::Kind::token_repeated, now_, station_});
    }
    pass_token();
    if (now_ > clock_range) {
      tally_time();
      queues_.rewind(now_);
      token_due_ -= now_;
      tallied_until_ -= std::exchange(now_, Ticks{0});
    }
  }
  tally_time();
}

void EventRing::redraw_future(StreamKey key) {
  random_ = Random(key / 0);
  until_loss_ = loss_gap_.draw(random_);
  queues_.redraw_future(key / 1, token_due_);
}

/// Sends the frames of the token's station, for as long as its service allows.
inline void EventRing::serve() {
  const auto queue = static_cast<std::size_t>(station_);
  const Wiring::Station& station = wiring_->stations[queue];
  records_.note({RingEvent::Kind::token_captured, now_, station_});
  for (int frames = 0; frames < station.service.limit &&
                       queues_.head(queue).arrival <= (station.service.gate ? token_due_ : now_);
       ++frames) {
    const auto [flow, wait, length] = queues_.send(queue, now_, records_);
    records_.row[Columns::weighted_wait] += station.wait_weight * in_seconds(wait);
    records_.note(
        {RingEvent::Kind::frame_sent, now_, station_, length, RingEvent::nobody, flow, wait});
    now_ += length;
  }
  records_.note({RingEvent::Kind::token_released, now_, station_});
}

inline void EventRing::pass_token() {
  station_ = station_ + 1 == wiring_->ring.stations() ? 0 : station_ + 1;
  token_due_ = now_ + wiring_->ring.switchover.draw(random_);
  if (--until_loss_ == 0) {
    until_loss_ = loss_gap_.draw(random_);
    lose_token(random_.chance());
  }
}

void EventRing::lose_token(Probability rarity) {
  const Faults& faults = wiring_->ring.faults;
  const int stations = wiring_->ring.stations();
  records_.note({RingEvent::Kind::token_lost, now_, (station_ + stations - 1) % stations, Ticks{0},
                 station_});
  token_due_ += faults.recovery.exceeded_with(rarity);
  station_ = faults.token_return.draw(station_, stations, random_);
  records_.note({RingEvent::Kind::ring_restored, token_due_, station_, token_due_ - now_});
}

void EventRing::tally_time() {
  records_.row[Columns::time] += in_seconds(token_due_ - std::exchange(tallied_until_, token_due_));
}

}  // namespace fddisim
