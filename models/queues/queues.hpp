#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "models/clock.hpp"
#include "models/queues/arrivals.hpp"
#include "models/queues/buffers.hpp"
#include "models/queues/queue_layout.hpp"
#include "models/queues/records.hpp"
#include "models/queues/streaks.hpp"

namespace fddisim {

/// The queues of all stations of one ring, for any protocol.
///
/// A queue is first in, first out, so only each source's oldest unsent frame is kept, and the next
/// is drawn when that one leaves. A backlog takes no memory, except in a finite buffer. A frame's
/// length is drawn when it first matters.
class Queues {
 public:
  struct Sent {
    std::size_t flow;
    Ticks wait;
    Ticks length;
    /// What counts against its deadlines besides its wait.
    Ticks transit{0};
    std::uint32_t feed = 0;
    /// Its serial number among its source's Streaks, if the flow has any.
    std::uint32_t serial = 0;

    [[nodiscard]] Ticks delay() const { return wait + transit; }
    /// The event that tells an observer of it.
    [[nodiscard]] RingEvent event(Ticks now, int sender, int destination) const {
      return {events::frame_sent, now, sender, length, destination, flow, wait, false, 0, transit};
    }
  };
  /// The time from the start of a frame until its last bit reaches its destination: `fixed`, plus
  /// so many times its length.
  struct Way {
    Ticks fixed;
    int lengths;
  };

  /// `layout` must outlive the queues.
  Queues(const QueueLayout& layout, StreamKey key, Start start);

  /// When a queue's oldest unsent frame arrives, which may lie in the future.
  [[nodiscard]] Ticks head_arrival(std::size_t queue) const { return heads_[queue].arrival; }
  /// Transmission time of a queue's head, which must have arrived and been admitted to any buffer.
  Ticks head_length(std::size_t queue, const Records& records);

  [[nodiscard]] std::size_t head_feed(std::size_t queue) const { return heads_[queue].feed; }
  [[nodiscard]] const Flow& head_flow(std::size_t queue) const {
    return layout_->flows[layout_->feeds[heads_[queue].feed].flow];
  }

  /// Starts to send a queue's head, which must have arrived, and tallies it. `way` matters only if
  /// its deadlines are on delivery.
  Sent send(std::size_t queue, Ticks now, const Records& records, Way way = {Ticks{0}, 1});
  /// Like `send`, for a frame whose delay is not known yet, such as a request. `settle` or
  /// `give_up` must follow by the time `latest`.
  Sent start(std::size_t queue, Ticks now, Ticks latest, const Records& records);
  /// Tallies the misses of a frame that has been started. `delay` is held against its deadlines.
  void settle(Sent& frame, Ticks now, Ticks delay, const Records& records);
  /// Tallies that a frame that has been started is lost, at this age.
  void give_up(Sent& frame, Ticks now, Ticks age, const Records& records);
  /// Drops a queue's head, which has waited too long.
  void expire(std::size_t queue, Ticks now, const Records& records);
  /// Fills a queue's finite buffers up to now, and drops what finds no room. `send` does so too.
  [[gnu::noinline]] void admit(std::size_t queue, Ticks now, const Records& records);
  void admit_all(Ticks now, const Records& records);
  /// Drops every frame that has arrived at a station. A saturated source only starts afresh.
  void flush(int station, Ticks now, const Records& records);
  /// Tallies the chance that a frame, once sent, does not reach its destination.
  void destroy(const Sent& frame, double chance, const Records& records);

  /// Calls back with each frame that arrives up to then and has been neither sent nor dropped.
  void preview(Ticks until,
               const std::function<void(const QueueLayout::Feed&, const Frame&)>& visit) const;
  /// When a source's oldest unsent frame arrives, which may lie in the future.
  [[nodiscard]] Ticks oldest_arrival(std::size_t feed) const {
    return in_buffer(feed) > 0 ? buffers_.front(feed).arrival : arrivals_[feed].next().arrival;
  }
  [[nodiscard]] std::size_t in_buffer(std::size_t feed) const {
    return layout_->has_buffers ? buffers_.size(feed) : 0;
  }
  [[nodiscard]] const Arrivals& arrivals(std::size_t feed) const { return arrivals_[feed]; }

  /// Only for a feed whose flow has streaks.
  [[nodiscard]] const Streaks& streaks(std::size_t feed) const { return streaks_[feed]; }
  /// The number that the next news of a streak will get.
  [[nodiscard]] std::uint64_t next_news() const { return news_; }

  /// Draws again all that has not been observed by `now`.
  void redraw_future(StreamKey key, Ticks now);
  /// See Arrivals::hasten.
  double hasten(std::size_t feed, Ticks now, Ticks span);
  /// See Arrivals::forget_phase.
  void forget_phases();
  void rewind(Ticks origin);

 private:
  struct Head {
    Ticks arrival;
    std::size_t feed;
  };

  /// The two halves of sending a queue's head: tallying all but its misses, and removing it.
  Sent tally_head(std::size_t queue, Ticks now, const Records& records);
  void remove_head(std::size_t queue, Ticks sent, const Records& records);
  /// A delay that misses all deadlines of the flow, and is at least `age`.
  [[nodiscard]] Ticks missing_all(std::size_t flow, Ticks age) const;
  Ticks length_of(std::size_t feed, const Records& records);
  void step(std::size_t feed, Ticks sent, const Records& records);
  void remove_oldest(std::size_t feed, Ticks sent, const Records& records);
  /// Tallies the misses of a sent frame whose flow's rule is not plain.
  [[gnu::noinline]] void judge(Sent& frame, Ticks now, Way way, const Records& records);
  /// Counts a frame at its source, and gives it its place among the source's streaks.
  void enrol(Sent& frame, Ticks now, const Records& records);
  void count_misses(const Sent& frame, Ticks now, const Records& records);
  void drop_head(std::size_t queue, Ticks now, bool counts, const Records& records);
  void drop(std::size_t feed, Ticks arrival, Ticks time, bool overflow, const Records& records);
  void count_miss(std::size_t feed, std::size_t deadline, double amount,
                  const Records& records) const;
  void count_at_source(std::size_t feed, const Records& records) const;
  void tell_streaks(std::size_t feed, std::uint32_t serial, Streaks::News news,
                    const Records& records);
  void find_head(std::size_t queue);
  void find_heads();

  const QueueLayout* layout_;
  Random lengths_;
  /// Indexed by feed. There are no buffers unless some source has one.
  std::vector<Arrivals> arrivals_;
  Buffers buffers_;
  /// The oldest unsent frame of each queue.
  std::vector<Head> heads_;
  /// Indexed by feed; empty unless some flow has streaks.
  std::vector<Streaks> streaks_;
  std::uint64_t news_ = 1;
};

// These functions run for every frame, so they are here for the protocols to inline.

inline Ticks Queues::head_length(std::size_t queue, const Records& records) {
  const std::size_t feed = heads_[queue].feed;
  const Ticks length = length_of(feed, records);
  if (in_buffer(feed) > 0) {
    buffers_.front(feed).length = length;
  } else {
    arrivals_[feed].set_length(length);
  }
  return length;
}

/// Transmission time of a feed's oldest frame: the one already set, or else a new draw.
inline Ticks Queues::length_of(std::size_t feed, const Records& records) {
  const Ticks length =
      in_buffer(feed) > 0 ? buffers_.front(feed).length : arrivals_[feed].next().length;
  if (length > Ticks{0}) {
    return length;
  }
  const std::size_t flow = layout_->feeds[feed].flow;
  const Distribution& lengths = layout_->flows[flow].frame;
  return records.probe != nullptr
             ? records.probe->draw(lengths, records.probe->frame_tails[flow], lengths_)
             : lengths.draw(lengths_);
}

[[gnu::always_inline]] inline Queues::Sent Queues::tally_head(std::size_t queue, Ticks now,
                                                              const Records& records) {
  if (layout_->queues[queue].buffered) {
    admit(queue, now, records);
  }
  const auto [arrival, feed] = heads_[queue];
  const Sent sent{layout_->feeds[feed].flow, now - arrival, length_of(feed, records), Ticks{0},
                  static_cast<std::uint32_t>(feed)};
  const Column frames = layout_->columns.frames(sent.flow);
  const TallyRow row = records.row;
  constexpr double tick = in_seconds(Ticks{1});  // a product is quicker than a quotient
  row[Columns::busy] += static_cast<double>(sent.length.count()) * tick;
  row[frames] += 1;
  row[frames + Columns::wait_offset] += static_cast<double>(sent.wait.count()) * tick;
  return sent;
}

[[gnu::always_inline]] inline void Queues::remove_head(std::size_t queue, Ticks sent,
                                                       const Records& records) {
  const QueueLayout::Queue& own = layout_->queues[queue];
  const std::size_t feed = heads_[queue].feed;
  if (own.end_feed == own.first_feed + 1 && !own.buffered) {
    step(feed, sent, records);
    heads_[queue].arrival = arrivals_[feed].next().arrival;
  } else {
    remove_oldest(feed, sent, records);
    find_head(queue);
  }
}

inline Queues::Sent Queues::send(std::size_t queue, Ticks now, const Records& records, Way way) {
  Sent sent = tally_head(queue, now, records);
  if (const Flow& flow = layout_->flows[sent.flow]; flow.rule.plain()) [[likely]] {
    const TallyRow row = records.row;
    Column misses = layout_->columns.misses(sent.flow, 0);
    for (const Ticks deadline : flow.deadlines) {
      row[misses++] += static_cast<double>(sent.wait > deadline);
    }
  } else {
    // With a copy here, the frame can stay in registers on the usual path.
    Sent judged = sent;
    judge(judged, now, way, records);
    sent = judged;
  }
  records.note_fate({FrameFate::Kind::sent, sent.feed, sent.delay()});
  remove_head(queue, now + sent.length, records);
  return sent;
}

inline void Queues::step(std::size_t feed, Ticks sent, const Records& records) {
  Arrivals& arrivals = arrivals_[feed];
  const Ticks last = arrivals.next().arrival;
  arrivals.step(sent);
  if (Probe* probe = records.probe; probe != nullptr && !probe->gap_boosts.empty()) {
    probe->likelihood *= arrivals.favour_short_gap(last, probe->horizon,
                                                   probe->gap_boosts[layout_->feeds[feed].flow]);
  }
}

/// A frame that has a buffer must have been admitted to it.
inline void Queues::remove_oldest(std::size_t feed, Ticks sent, const Records& records) {
  if (in_buffer(feed) > 0) {
    buffers_.pop(feed);
  } else {
    step(feed, sent, records);
  }
}

inline void Queues::find_head(std::size_t queue) {
  const QueueLayout::Queue& own = layout_->queues[queue];
  Head head{never, own.first_feed};
  for (std::size_t feed = own.first_feed; feed < own.end_feed; ++feed) {
    if (const Ticks arrival = oldest_arrival(feed); arrival < head.arrival) {
      head = {arrival, feed};
    }
  }
  heads_[queue] = head;
}

}  // namespace fddisim
