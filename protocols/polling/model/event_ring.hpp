#pragma once

#include <cstddef>

#include "models/jump/demand.hpp"
#include "models/running/replica.hpp"
#include "models/running/running_ring.hpp"
#include "protocols/polling/model/polling_layout.hpp"

namespace fddisim {

/// The polling ring, event by event: the reference for the vector engine, and the engine for
/// traffic that is not plain or is light. The next event is always the token's, so it needs no
/// event queue. Unless it is watched, the token jumps over idle passes.
class EventRing : public WithoutHardware {
 public:
  /// `layout` must outlive the ring.
  EventRing(const PollingLayout& layout, StreamKey key, Losses losses,
            Start start = Start::anywhere);

  void advance(Passes passes, TallyRow row);
  void lose_token(Probability rarity);
  void redraw_future(StreamKey key);

  /// The members from here to `allowance` implement Replica, which documents them. `advance` must
  /// not be called after `run`.
  RunLength run(Ticks span, Passes most, TallyRow row, Probe* probe);
  double hasten(std::size_t feed, Ticks span);
  void forget_phases();
  void admit_all() { queues_.admit_all(observed_, records_); }
  [[nodiscard]] Ticks observed_until() const { return observed_; }
  [[nodiscard]] TokenPlace token() const;
  [[nodiscard]] Allowance allowance(std::size_t queue, int station, Ticks at) const;

  /// `observer` must outlive the ring and its copies, or be null.
  void watch(const Observer* observer) { records_.observer = observer; }
  [[nodiscard]] Ticks now() const { return now_; }
  [[nodiscard]] const Queues& queues() const { return queues_; }

 private:
  Passes skip(Passes most, Ticks until);
  void serve();
  [[nodiscard]] bool may_send() const;
  void send();
  void pass_token(Ticks switchover);
  void rewind_clock(Ticks origin);
  void tally_time();

  const PollingLayout* layout_;
  Random random_;
  Geometric loss_gap_;
  Queues queues_;
  Records records_;
  Ticks now_{0};
  /// When the token reaches, or reached, `station_`.
  Ticks token_due_{0};
  Ticks tallied_until_{0};
  /// No arrival after this has had any effect.
  Ticks observed_{0};
  /// The end of the last outage.
  Ticks restored_{0};
  int station_;
  /// The frames that have been started in the visit under way.
  int sent_ = 0;
  Passes until_loss_;
  bool jumps_;
  DemandIndex demand_;
  /// The station of the token's last stop, whose entry in `demand_` is out of date.
  int last_stop_ = 0;
};

static_assert(Ring<EventRing>);

}  // namespace fddisim
