#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "models/polling/wiring.hpp"
#include "models/ring.hpp"
#include "sim/event_queue.hpp"

namespace fddisim {

/// The polling ring on the event kernel: the reference for the vector engine.
///
/// A queue is first in, first out, so only each source's oldest unsent frame is kept, and the next
/// is drawn when that one leaves. A backlog therefore takes no memory.
class EventRing {
 public:
  /// Starts with empty queues and the token at a random station. `wiring` must outlive the ring.
  EventRing(const Wiring& wiring, StreamKey key, Losses losses);

  void advance(Passes passes, TallyRow row);
  void lose_token(Probability rarity);
  [[nodiscard]] Gauge gauge(std::size_t flow) const;
  void redraw_future(StreamKey key);

 private:
  /// In the order in which events of the same tick happen.
  enum class Kind : std::uint8_t { frame_arrives, frame_sent, token_arrives };

  struct Event {
    Kind kind;
    std::uint32_t station;
  };

  /// A source's oldest unsent frame, which may lie in the future.
  struct Head {
    Ticks arrival;
    Ticks nominal;  // the arrival without its jitter
  };

  void schedule(Ticks due, Kind kind);
  void announce(std::size_t feed);
  void announce_all();
  bool start_frame(TallyRow row);
  void replace_head(std::size_t feed, Ticks sent_at);
  void pass_token();
  void tally_time(TallyRow row);
  void rewind_clock();

  const Wiring* wiring_;
  Random random_;
  Geometric loss_gap_;
  EventQueue<Event> events_;
  std::vector<Head> heads_;
  /// For each station, how many of its sources have a frame there.
  std::vector<int> waiting_;
  Ticks now_{0};
  /// When the token reaches, or reached, `station_`.
  Ticks token_due_{0};
  Ticks tallied_until_{0};
  std::uint32_t station_;
  int sent_in_visit_ = 0;
  Passes until_loss_;
};

static_assert(Ring<EventRing>);

}  // namespace fddisim
