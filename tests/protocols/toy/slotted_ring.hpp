#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include "models/running/replica.hpp"
#include "models/running/running_ring.hpp"

// The rules of a toy protocol. The token stays at each station for one slot of fixed length, and at
// its start the station may send one frame.

namespace fddisim::toy {

/// The ring as its file describes it.
struct Description {
  int stations;
  Ticks slot;
  Probability token_loss;
  /// The outage after a lost token.
  Ticks pause;
  std::vector<Flow> flows = {};
};

/// What all running copies of a ring share. It asks for one column of its own, to count in.
struct Layout : QueueLayout {
  explicit Layout(const Description& described)
      : QueueLayout(described.flows, described.stations, 1), ring(described) {}

  Description ring;
};

inline constexpr EventKind slot_unused{"slot_unused", "leaves its slot empty",
                                       EventKind::Token::arrives};

/// One running ring. A pass is a slot. The concept Ring, Replica and RunningRing explain the
/// members.
class SlottedRing : public WithoutHardware {
 public:
  SlottedRing(const Layout& layout, StreamKey key, Losses losses, Start start)
      : layout_(&layout),
        random_(key / 0),
        loss_gap_(losses == Losses::random ? layout.ring.token_loss : Probability{}),
        queues_(layout, key / 1, start),
        station_(start == Start::at_zero ? 0 : random_.below(layout.ring.stations)),
        until_loss_(loss_gap_.draw(random_)) {}

  void advance(Passes passes, TallyRow row) {
    row[Columns::passes] += static_cast<double>(passes);
    row[Columns::time] += in_seconds(run(clock_range, passes, row, nullptr).time);
  }

  RunLength run(Ticks span, Passes most, TallyRow row, Probe* probe) {
    records_.row = row;
    records_.probe = probe;
    if (now_ > clock_range) {
      restart_clock();
    }
    const Ticks start = now_;
    Passes passes = 0;
    for (; passes < most && next_slot_ <= start + span; ++passes) {
      use_slot();
    }
    now_ = passes < most ? start + span : now_;
    return {passes, now_ - start};
  }

  void lose_token(Probability /*rarity*/) {
    records_.note({events::token_lost, now_, station_, {}, station_});
    next_slot_ += layout_->ring.pause;
    records_.note({events::ring_restored, next_slot_, station_, layout_->ring.pause});
  }

  void redraw_future(StreamKey key) {
    random_ = Random(key / 0);
    until_loss_ = loss_gap_.draw(random_);
    queues_.redraw_future(key / 1, now_);
  }

  double hasten(std::size_t feed, Ticks span) { return queues_.hasten(feed, now_, span); }
  void forget_phases() {
    restart_clock();
    queues_.forget_phases();
  }
  void admit_all() { queues_.admit_all(now_, records_); }
  void watch(const Observer* observer) { records_.observer = observer; }
  Ticks observed_until() const { return now_; }
  Ticks now() const { return now_; }
  const Queues& queues() const { return queues_; }
  TokenPlace token() const {
    return {station_, next_slot_, next_slot_ > now_ + layout_->ring.slot};
  }
  static Allowance allowance(std::size_t /*queue*/, int /*station*/, Ticks at) {
    return {.frames = 1, .gate = at};
  }

 private:
  void use_slot() {
    now_ = std::exchange(next_slot_, next_slot_ + layout_->ring.slot);
    if (const auto queue = static_cast<std::size_t>(station_);
        queues_.head_arrival(queue) <= now_) {
      const Queues::Sent frame = queues_.send(queue, now_, records_);
      records_.note({events::token_captured, now_, station_});
      records_.note(frame.event(now_, station_, RingEvent::nobody));
    } else {
      records_.row[layout_->columns.own(0)] += 1;
      records_.note({slot_unused, now_, station_});
    }
    station_ = (station_ + 1) % layout_->ring.stations;
    if (--until_loss_ == 0) {
      until_loss_ = loss_gap_.draw(random_);
      lose_token({});
    }
  }

  void restart_clock() {
    queues_.rewind(now_);
    next_slot_ -= std::exchange(now_, Ticks{0});
  }

  const Layout* layout_;
  Random random_;
  Geometric loss_gap_;
  Queues queues_;
  Records records_;
  int station_;
  Passes until_loss_;
  /// No arrival after `now_` has had any effect.
  Ticks now_{0};
  Ticks next_slot_{0};
};

}  // namespace fddisim::toy
