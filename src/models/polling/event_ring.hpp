#pragma once

#include <cstddef>

#include "models/polling/wiring.hpp"
#include "models/queues/queues.hpp"
#include "models/ring.hpp"

namespace fddisim {

/// The polling ring, event by event: the reference for the vector engine, and the engine for
/// traffic that is not plain. The next event is always the token's, so it needs no event queue.
class EventRing {
 public:
  /// `wiring` must outlive the ring.
  EventRing(const Wiring& wiring, StreamKey key, Losses losses, Start start = Start::anywhere);

  void advance(Passes passes, TallyRow row);
  void lose_token(Probability rarity);
  [[nodiscard]] Gauge gauge(std::size_t flow) const { return queues_.gauge(flow, token_due_); }
  void redraw_future(StreamKey key);

  /// `observer` must outlive the ring and its copies, or be null.
  void watch(const Observer* observer) { records_.observer = observer; }
  [[nodiscard]] Ticks now() const { return now_; }
  [[nodiscard]] const Queues& queues() const { return queues_; }

 private:
  void serve();
  void pass_token();
  void tally_time();

  const Wiring* wiring_;
  Random random_;
  Geometric loss_gap_;
  Queues queues_;
  Records records_;
  Ticks now_{0};
  /// When the token reaches, or reached, `station_`.
  Ticks token_due_{0};
  Ticks tallied_until_{0};
  int station_;
  Passes until_loss_;
};

static_assert(Ring<EventRing>);

}  // namespace fddisim
