#include "models/queues/queues.hpp"

namespace fddisim {

Queues::Queues(const QueueLayout& layout, StreamKey key, Start start)
    : layout_(&layout),
      lengths_(key / layout.feeds.size()),
      buffers_(layout.has_buffers ? layout.feeds.size() : 0),
      heads_(layout.queues.size()) {
  const Ticks epoch{start == Start::at_zero ? 0 : static_cast<std::int64_t>(key.hash() >> 2U)};
  arrivals_.reserve(layout.feeds.size());
  for (std::size_t feed = 0; feed < layout.feeds.size(); ++feed) {
    arrivals_.emplace_back(layout.laws[feed], key / feed, epoch);
  }
  find_heads();
}

// Frames leave only in `send`, so a buffer that is filled late holds just what it would have held.
void Queues::admit(std::size_t queue, Ticks now, const Records& records) {
  const QueueLayout::Queue& own = layout_->queues[queue];
  for (std::size_t feed = own.first_feed; feed < own.end_feed; ++feed) {
    const auto& [source, flow] = layout_->feeds[feed];
    for (const Arrivals& arrivals = arrivals_[feed];
         arrivals.next().arrival <= now && source.buffered(); step(feed, now, records)) {
      const std::size_t held = buffers_.size(feed);
      records.note_fate({FrameFate::Kind::offered, flow, Ticks{0}, static_cast<double>(held)});
      if (held < source.buffer) {
        buffers_.push(feed, arrivals.next());
      } else {
        drop(feed, arrivals.next().arrival, arrivals.next().arrival, records);
      }
    }
  }
}

void Queues::admit_all(Ticks now, const Records& records) {
  for (std::size_t queue = 0; buffers_.count() > 0 && queue < heads_.size(); ++queue) {
    if (heads_[queue].arrival <= now) {
      admit(queue, now, records);
    }
  }
}

void Queues::flush(int station, Ticks now, const Records& records) {
  const auto index = static_cast<std::size_t>(station);
  for (std::size_t queue = layout_->first_queue[index]; queue < layout_->first_queue[index + 1];
       ++queue) {
    admit(queue, now, records);
    for (; head_arrival(queue) <= now; find_head(queue)) {
      const std::size_t feed = heads_[queue].feed;
      if (!layout_->feeds[feed].source.saturated) {
        records.note_fate({FrameFate::Kind::flushed, layout_->feeds[feed].flow});
        drop(feed, head_arrival(queue), now, records);
      }
      remove_oldest(feed, now + Ticks{1}, records);
    }
  }
}

void Queues::destroy(const Sent& frame, double chance, const Records& records) const {
  const std::vector<Ticks>& deadlines = layout_->flows[frame.flow].deadlines;
  records.row[layout_->columns.destroyed(frame.flow)] += chance;
  for (std::size_t deadline = 0; deadline < deadlines.size(); ++deadline) {
    if (frame.wait <= deadlines[deadline]) {
      records.row[layout_->columns.misses(frame.flow, deadline)] += chance;
    }
  }
  records.note_fate({FrameFate::Kind::destroyed, frame.flow, frame.wait, chance});
}

void Queues::preview(
    Ticks until, const std::function<void(const QueueLayout::Feed&, const Frame&)>& visit) const {
  for (std::size_t feed = 0; feed < buffers_.count(); ++feed) {
    Buffers::for_each(buffers_, feed,
                      [&](const Frame& frame) { visit(layout_->feeds[feed], frame); });
  }
  for (std::size_t feed = 0; feed < arrivals_.size(); ++feed) {
    for (Arrivals ahead = arrivals_[feed]; ahead.next().arrival <= until; ahead.step(never)) {
      visit(layout_->feeds[feed], ahead.next());
    }
  }
}

void Queues::redraw_future(StreamKey key, Ticks now) {
  Random seeds(key);
  lengths_ = Random({seeds(), seeds(), seeds(), seeds()});
  for (Arrivals& arrivals : arrivals_) {
    arrivals.redraw(seeds, now);
  }
  find_heads();
}

double Queues::hasten(std::size_t feed, Ticks now, Ticks span) {
  const double likelihood = arrivals_[feed].hasten(now, span);
  find_head(layout_->queue_of[feed]);
  return likelihood;
}

void Queues::forget_phases() {
  for (Arrivals& arrivals : arrivals_) {
    arrivals.forget_phase();
  }
  find_heads();
}

void Queues::rewind(Ticks origin) {
  for (Arrivals& arrivals : arrivals_) {
    arrivals.rewind(origin);
  }
  for (std::size_t feed = 0; feed < buffers_.count(); ++feed) {
    Buffers::for_each(buffers_, feed,
                      [&](Frame& frame) { fddisim::rewind(frame.arrival, origin); });
  }
  find_heads();
}

void Queues::drop(std::size_t feed, Ticks arrival, Ticks time, const Records& records) const {
  const std::size_t flow = layout_->feeds[feed].flow;
  records.row[layout_->columns.dropped(flow)] += 1;
  for (std::size_t deadline = 0; deadline < layout_->flows[flow].deadlines.size(); ++deadline) {
    records.row[layout_->columns.misses(flow, deadline)] += 1;
  }
  records.note({.kind = events::frame_dropped,
                .time = time,
                .station = layout_->feeds[feed].source.station,
                .flow = flow,
                .wait = time - arrival,
                .fatal = true});
}

void Queues::find_heads() {
  for (std::size_t queue = 0; queue < heads_.size(); ++queue) {
    find_head(queue);
  }
}

}  // namespace fddisim
