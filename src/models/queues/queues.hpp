#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <map>
#include <vector>

#include "models/clock.hpp"
#include "models/queues/arrivals.hpp"
#include "models/queues/queue_layout.hpp"
#include "models/ring.hpp"
#include "models/ring_event.hpp"

namespace fddisim {

/// Where a ring writes down what happens.
struct Records {
  TallyRow row;
  /// May be null.
  const Observer* observer = nullptr;

  void note(const RingEvent& event) const {
    if (observer != nullptr) [[unlikely]] {
      (*observer)(event);
    }
  }

  void note_part(Ticks time, std::size_t part, bool down) const {
    note({.kind = down ? RingEvent::Kind::part_fails : RingEvent::Kind::part_repaired,
          .time = time,
          .station = RingEvent::nobody,
          .number = part});
  }
};

/// The queues of all stations of one ring, for any protocol.
///
/// A queue is first in, first out, so only each source's oldest unsent frame is kept, and the next
/// is drawn when that one leaves. A backlog takes no memory, except in a finite buffer.
class Queues {
 public:
  struct Sent {
    std::size_t flow;
    Ticks wait;
    Ticks length;
  };

  /// `layout` must outlive the queues.
  Queues(const QueueLayout& layout, StreamKey key, Start start);

  /// A queue's oldest unsent frame, which may lie in the future.
  [[nodiscard]] const Frame& head(std::size_t queue) const { return heads_[queue].frame; }

  /// Starts to send a queue's head, which must have arrived, and tallies it.
  Sent send(std::size_t queue, Ticks now, const Records& records);
  /// Fills a queue's finite buffers up to now, and drops what finds no room. `send` does so too.
  void admit(std::size_t queue, Ticks now, const Records& records);
  /// Drops every frame that has arrived at a station. A saturated source only starts afresh.
  void flush(int station, Ticks now, const Records& records);
  /// Tallies the chance that a frame, once sent, does not reach its destination.
  void destroy(const Sent& frame, double chance, TallyRow row) const;

  /// Calls back with each frame that arrives up to then and has been neither sent nor dropped.
  void preview(Ticks until,
               const std::function<void(const QueueLayout::Feed&, const Frame&)>& visit) const;
  /// Of a source's oldest unsent frame, which may lie in the future.
  [[nodiscard]] Ticks oldest_arrival(std::size_t feed) const;
  [[nodiscard]] Gauge gauge(std::size_t flow, Ticks now) const;
  void redraw_future(StreamKey key, Ticks now);
  void rewind(Ticks origin);

 private:
  struct Head {
    Frame frame;
    std::size_t feed;
  };

  [[nodiscard]] const Frame& oldest_of(std::size_t feed) const;
  void remove_oldest(std::size_t feed, Ticks sent);
  void drop(std::size_t feed, const Frame& frame, Ticks time, const Records& records) const;
  void find_head(std::size_t queue);

  const QueueLayout* layout_;
  /// By feed.
  std::vector<Arrivals> arrivals_;
  std::map<std::size_t, std::deque<Frame>> buffers_;
  /// By queue.
  std::vector<Head> heads_;
};

}  // namespace fddisim
