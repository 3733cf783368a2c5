#include "models/queues/queues.hpp"

#include <algorithm>

namespace fddisim {

Queues::Queues(const QueueLayout& layout, StreamKey key, Start start)
    : layout_(&layout), heads_(layout.queues.size()) {
  const Ticks epoch{start == Start::at_zero ? 0 : static_cast<std::int64_t>(key.hash() >> 2U)};
  arrivals_.reserve(layout.feeds.size());
  for (std::size_t feed = 0; feed < layout.feeds.size(); ++feed) {
    const QueueLayout::Feed& own = layout.feeds[feed];
    arrivals_.emplace_back(own.source, layout.flows[own.flow].frame, key / feed, epoch);
    if (own.source.buffered()) {
      buffers_[feed] = {};
    }
  }
  for (std::size_t queue = 0; queue < heads_.size(); ++queue) {
    find_head(queue);
  }
}

Queues::Sent Queues::send(std::size_t queue, Ticks now, const Records& records) {
  if (layout_->queues[queue].buffered) {
    admit(queue, now, records);
  }
  const auto [frame, feed] = heads_[queue];
  const Sent sent{layout_->feeds[feed].flow, now - frame.arrival, frame.length};
  const Columns& columns = layout_->columns;
  const std::vector<Ticks>& deadlines = layout_->flows[sent.flow].deadlines;
  const TallyRow row = records.row;
  row[Columns::busy] += in_seconds(sent.length);
  row[columns.frames(sent.flow)] += 1;
  row[columns.wait(sent.flow)] += in_seconds(sent.wait);
  for (std::size_t deadline = 0; deadline < deadlines.size(); ++deadline) {
    row[columns.misses(sent.flow, deadline)] += sent.wait > deadlines[deadline] ? 1 : 0;
  }
  remove_oldest(feed, now + sent.length);
  find_head(queue);
  return sent;
}

// Frames leave only in `send`, so a buffer that is filled late holds just what it would have held.
void Queues::admit(std::size_t queue, Ticks now, const Records& records) {
  const QueueLayout::Queue& own = layout_->queues[queue];
  for (auto at = buffers_.lower_bound(own.first_feed);
       at != buffers_.end() && at->first < own.end_feed; ++at) {
    auto& [feed, buffer] = *at;
    for (Arrivals& arrivals = arrivals_[feed]; arrivals.next().arrival <= now; arrivals.step(now)) {
      if (buffer.size() < layout_->feeds[feed].source.buffer) {
        buffer.push_back(arrivals.next());
      } else {
        drop(feed, arrivals.next(), arrivals.next().arrival, records);
      }
    }
  }
}

void Queues::flush(int station, Ticks now, const Records& records) {
  const auto index = static_cast<std::size_t>(station);
  for (std::size_t queue = layout_->first_queue[index]; queue < layout_->first_queue[index + 1];
       ++queue) {
    admit(queue, now, records);
    for (; head(queue).arrival <= now; find_head(queue)) {
      if (const std::size_t feed = heads_[queue].feed; !layout_->feeds[feed].source.saturated) {
        drop(feed, head(queue), now, records);
      }
      remove_oldest(heads_[queue].feed, now + Ticks{1});
    }
  }
}

void Queues::destroy(const Sent& frame, double chance, TallyRow row) const {
  const std::vector<Ticks>& deadlines = layout_->flows[frame.flow].deadlines;
  row[layout_->columns.destroyed(frame.flow)] += chance;
  for (std::size_t deadline = 0; deadline < deadlines.size(); ++deadline) {
    if (frame.wait <= deadlines[deadline]) {
      row[layout_->columns.misses(frame.flow, deadline)] += chance;
    }
  }
}

void Queues::preview(
    Ticks until, const std::function<void(const QueueLayout::Feed&, const Frame&)>& visit) const {
  for (const auto& [feed, buffer] : buffers_) {
    for (const Frame& frame : buffer) {
      visit(layout_->feeds[feed], frame);
    }
  }
  for (std::size_t feed = 0; feed < arrivals_.size(); ++feed) {
    for (Arrivals ahead = arrivals_[feed]; ahead.next().arrival <= until; ahead.step(never)) {
      visit(layout_->feeds[feed], ahead.next());
    }
  }
}

Ticks Queues::oldest_arrival(std::size_t feed) const { return oldest_of(feed).arrival; }

Gauge Queues::gauge(std::size_t flow, Ticks now) const {
  Ticks oldest{0};
  int backlogged = 0;
  for (std::size_t feed = 0; feed < arrivals_.size(); ++feed) {
    const Ticks age = now - oldest_of(feed).arrival;
    backlogged += age >= Ticks{0} ? 1 : 0;
    oldest = layout_->feeds[feed].flow == flow ? std::max(oldest, age) : oldest;
  }
  return {oldest, backlogged};
}

void Queues::redraw_future(StreamKey key, Ticks now) {
  for (std::size_t feed = 0; feed < arrivals_.size(); ++feed) {
    arrivals_[feed].redraw(key / feed, now);
  }
  for (std::size_t queue = 0; queue < heads_.size(); ++queue) {
    find_head(queue);
  }
}

void Queues::rewind(Ticks origin) {
  for (Arrivals& arrivals : arrivals_) {
    arrivals.rewind(origin);
  }
  for (auto& [feed, buffer] : buffers_) {
    for (Frame& frame : buffer) {
      fddisim::rewind(frame.arrival, origin);
    }
  }
  for (std::size_t queue = 0; queue < heads_.size(); ++queue) {
    find_head(queue);
  }
}

inline const Frame& Queues::oldest_of(std::size_t feed) const {
  if (!buffers_.empty()) {
    if (const auto at = buffers_.find(feed); at != buffers_.end() && !at->second.empty()) {
      return at->second.front();
    }
  }
  return arrivals_[feed].next();
}

/// A frame that has a buffer must have been admitted to it.
inline void Queues::remove_oldest(std::size_t feed, Ticks sent) {
  if (layout_->feeds[feed].source.buffered()) {
    buffers_[feed].pop_front();
  } else {
    arrivals_[feed].step(sent);
  }
}

void Queues::drop(std::size_t feed, const Frame& frame, Ticks time, const Records& records) const {
  const std::size_t flow = layout_->feeds[feed].flow;
  records.row[layout_->columns.dropped(flow)] += 1;
  for (std::size_t deadline = 0; deadline < layout_->flows[flow].deadlines.size(); ++deadline) {
    records.row[layout_->columns.misses(flow, deadline)] += 1;
  }
  records.note({.kind = RingEvent::Kind::frame_dropped,
                .time = time,
                .station = layout_->feeds[feed].source.station,
                .flow = flow,
                .wait = time - frame.arrival,
                .fatal = true});
}

inline void Queues::find_head(std::size_t queue) {
  const QueueLayout::Queue& own = layout_->queues[queue];
  Head head{{never, Ticks{0}}, own.first_feed};
  for (std::size_t feed = own.first_feed; feed < own.end_feed; ++feed) {
    if (const Frame& frame = oldest_of(feed); frame.arrival < head.frame.arrival) {
      head = {frame, feed};
    }
  }
  heads_[queue] = head;
}

}  // namespace fddisim
