#include "models/queues/queues.hpp"

namespace fddisim {

Queues::Queues(const QueueLayout& layout, StreamKey key, Start start)
    : layout_(&layout),
      lengths_(key / layout.feeds.size()),
      buffers_(layout.has_buffers ? layout.feeds.size() : 0),
      heads_(layout.queues.size()),
      streaks_(layout.has_streaks ? layout.feeds.size() : 0) {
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
      records.note_fate({FrameFate::Kind::offered, feed, Ticks{0}, static_cast<double>(held)});
      if (held < source.buffer) {
        buffers_.push(feed, arrivals.next());
        if (layout_->flows[flow].has_streaks()) {
          streaks_[feed].add_waiting();
        }
      } else {
        drop(feed, arrivals.next().arrival, arrivals.next().arrival, true, records);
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
    while (head_arrival(queue) <= now) {
      drop_head(queue, now, !layout_->feeds[heads_[queue].feed].source.saturated, records);
    }
  }
}

void Queues::drop_head(std::size_t queue, Ticks now, bool counts, const Records& records) {
  const auto [arrival, feed] = heads_[queue];
  if (counts) {
    records.note_fate({FrameFate::Kind::flushed, feed});
    drop(feed, arrival, now, false, records);
  }
  remove_oldest(feed, now + Ticks{1}, records);
  find_head(queue);
}

void Queues::enrol(Sent& frame, Ticks now, const Records& records) {
  count_at_source(frame.feed, records);
  if (const Flow& flow = layout_->flows[frame.flow]; flow.has_streaks()) {
    Streaks& streaks = streaks_[frame.feed];
    streaks.forget_old(now, flow.rule.in_a_row);
    frame.serial = streaks.take_waiting();
  }
}

void Queues::count_misses(const Sent& frame, Ticks now, const Records& records) {
  const Flow& flow = layout_->flows[frame.flow];
  if (flow.has_streaks()) {
    return tell_streaks(frame.feed, frame.serial,
                        {.number = news_++,
                         .delay = frame.delay(),
                         .safe_at = now + frame.length + layout_->longest_flight},
                        records);
  }
  for (std::size_t deadline = 0; deadline < flow.deadlines.size(); ++deadline) {
    if (frame.delay() > flow.deadlines[deadline]) {
      count_miss(frame.feed, deadline, 1, records);
    }
  }
}

void Queues::judge(Sent& frame, Ticks now, Way way, const Records& records) {
  frame.transit = layout_->flows[frame.flow].rule.on_delivery
                      ? way.fixed + way.lengths * frame.length
                      : Ticks{0};
  enrol(frame, now, records);
  count_misses(frame, now, records);
}

Queues::Sent Queues::start(std::size_t queue, Ticks now, Ticks latest, const Records& records) {
  Sent frame = tally_head(queue, now, records);
  enrol(frame, now, records);
  if (layout_->flows[frame.flow].has_streaks()) {
    tell_streaks(frame.feed, frame.serial, {.number = news_++, .safe_at = latest}, records);
  }
  remove_head(queue, now + frame.length, records);
  return frame;
}

void Queues::settle(Sent& frame, Ticks now, Ticks delay, const Records& records) {
  frame.transit = delay - frame.wait;
  count_misses(frame, now, records);
  records.note_fate({FrameFate::Kind::sent, frame.feed, delay});
}

Ticks Queues::missing_all(std::size_t flow, Ticks age) const {
  for (const Ticks deadline : layout_->flows[flow].deadlines) {
    age = std::max(age, deadline + Ticks{1});
  }
  return age;
}

void Queues::give_up(Sent& frame, Ticks now, Ticks age, const Records& records) {
  records.row[layout_->columns.destroyed(frame.flow)] += 1;
  settle(frame, now, missing_all(frame.flow, age), records);
}

void Queues::expire(std::size_t queue, Ticks now, const Records& records) {
  admit(queue, now, records);
  const auto [arrival, feed] = heads_[queue];
  records.note_fate(
      {FrameFate::Kind::sent, feed, missing_all(layout_->feeds[feed].flow, now - arrival), 0});
  drop_head(queue, now, true, records);
}

void Queues::destroy(const Sent& frame, double chance, const Records& records) {
  const Flow& flow = layout_->flows[frame.flow];
  records.row[layout_->columns.destroyed(frame.flow)] += chance;
  records.note_fate({FrameFate::Kind::destroyed, frame.feed, frame.delay(), chance});
  if (flow.has_streaks()) {
    return tell_streaks(frame.feed, frame.serial, {.number = news_++, .lost = chance}, records);
  }
  for (std::size_t deadline = 0; deadline < flow.deadlines.size(); ++deadline) {
    if (frame.delay() <= flow.deadlines[deadline]) {
      count_miss(frame.feed, deadline, chance, records);
    }
  }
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
  for (Streaks& streaks : streaks_) {
    streaks.rewind(origin);
  }
  for (Arrivals& arrivals : arrivals_) {
    arrivals.rewind(origin);
  }
  for (std::size_t feed = 0; feed < buffers_.count(); ++feed) {
    Buffers::for_each(buffers_, feed,
                      [&](Frame& frame) { fddisim::rewind(frame.arrival, origin); });
  }
  find_heads();
}

void Queues::count_miss(std::size_t feed, std::size_t deadline, double amount,
                        const Records& records) const {
  layout_->for_miss_columns(feed, deadline, records.cause,
                            [&](Column column) { records.row[column] += amount; });
}

void Queues::count_at_source(std::size_t feed, const Records& records) const {
  if (const std::size_t flow = layout_->feeds[feed].flow; layout_->flows[flow].counts_stations()) {
    records.row[layout_->columns.source_frames(flow, layout_->source_of[feed])] += 1;
  }
}

void Queues::tell_streaks(std::size_t feed, std::uint32_t serial, Streaks::News news,
                          const Records& records) {
  const auto report = [&](std::size_t deadline, const Streaks::Gain& gain) {
    count_miss(feed, deadline, gain.all, records);
    if (gain.late > 0 || gain.progress > Ticks{0}) {
      records.note_fate({FrameFate::Kind::streak, feed, gain.progress, gain.late, deadline});
    }
    if (gain.overflow > 0) {
      records.note_fate({FrameFate::Kind::overflow_streak, feed, {}, gain.overflow, deadline});
    }
  };
  streaks_[feed].apply(serial, news, layout_->flows[layout_->feeds[feed].flow],
                       records.probe != nullptr ? records.probe->streak_starts : FateRange(),
                       std::cref(report));
}

void Queues::drop(std::size_t feed, Ticks arrival, Ticks time, bool overflow,
                  const Records& records) {
  const std::size_t flow = layout_->feeds[feed].flow;
  const Flow& own = layout_->flows[flow];
  records.row[layout_->columns.dropped(flow)] += 1;
  count_at_source(feed, records);
  if (own.has_streaks()) {
    Streaks& streaks = streaks_[feed];
    streaks.forget_old(time, own.rule.in_a_row);
    tell_streaks(feed, overflow ? streaks.add_newest() : streaks.take_waiting(),
                 {.number = news_++, .lost = 1, .overflow = overflow, .safe_at = arrival}, records);
  } else {
    for (std::size_t deadline = 0; deadline < own.deadlines.size(); ++deadline) {
      count_miss(feed, deadline, 1, records);
    }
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
