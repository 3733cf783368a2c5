#include "analysis/splitting/forecast.hpp"

#include <algorithm>
#include <cmath>

namespace fddisim {
namespace {

using Pair = ForecastPair;

/// The factors on the arrival rates: usual and hot.
constexpr Pair heat = {1, 2};
constexpr Pair none = {0, 0};
/// Keeps the fluid visit of a station finite, however hot its own traffic is.
constexpr double most_own_load = 0.75;
/// Stands for the endless queue of a saturated source.
constexpr double endless_queue = 1e6;

bool is_predictable(const ArrivalLaw& law) {
  const Source& source = law.source;
  return law.kind == ArrivalLaw::Kind::replay ||
         (!source.saturated && !source.bursts && !source.jittered() &&
          source.gap.kind() == Distribution::Kind::constant);
}

Pair both(double value) { return Pair{value, value}; }
Pair larger(Pair one, Pair other) { return one > other ? one : other; }
Pair smaller(Pair one, Pair other) { return one < other ? one : other; }

/// What a queue will hold when the token comes.
struct QueueLoad {
  Pair frames = none;
  Pair work = none;
  double rate = 0;
  /// Frames that are certain to be there, and the arrival of the first, from now.
  double known = 0;
  double first = HUGE_VAL;
  /// The arrival of the task's oldest frame, or 0 for one that might come now.
  double oldest_watched = 0;
};

}  // namespace

/// One forecast, which follows the token once round the ring.
class Forecaster::Reading {
 public:
  Reading(Forecaster& forecaster, const Replica& ring)
      : own_(&forecaster),
        ring_(&ring),
        queues_(&ring.queues()),
        now_(ring.now()),
        steps_per_tick_(Ticks{1} / forecaster.step_),
        ticks_per_step_(1 / steps_per_tick_) {}

  Forecast take() {
    const TokenPlace token = ring_->token();
    const double delay = std::max(from_now(token.due), 0.0);
    ahead_ = both(delay);
    own_->remainders_.clear();
    const std::size_t count = own_->queues_.size();
    std::size_t index = own_->layout_->first_queue[static_cast<std::size_t>(token.station)];
    for (std::size_t left = count; left > 0; --left, index = index + 1 == count ? 0 : index + 1) {
      const Queue& queue = own_->queues_[index];
      if (queue.plain && queues_->head_arrival(index) > now_) {
        wait_ = queue.watched ? larger(wait_, ahead_) : wait_;
        ahead_ = ahead_ * (1 + heat * queue.load) + queue.hop;
      } else {
        visit(index);
        ahead_ += queue.hop;
      }
    }
    for (const auto& [rotations, offset] : own_->remainders_) {
      wait_ = larger(wait_, rotations * (ahead_ - delay) + offset);
    }
    const Outlook outlook = ring_->outlook(own_->flows_);
    add_outlook(outlook);
    const Pair level = own_->kind_ == SplittingTask::Kind::late ? wait_ : fill_;
    const std::array<double, Forecast::features> values = {
        level[1],  level_,    crowd_,   bursting_, level[0],
        ahead_[1], ahead_[0], backlog_, delay,     unseen_};
    Forecast forecast{{}, token.recovering, wait_[0] * in_seconds(own_->step_), fullest_};
    forecast.awaited = in_seconds(outlook.expected);
    std::ranges::transform(values, forecast.values.begin(),
                           [](double value) { return static_cast<float>(value); });
    return forecast;
  }

 private:
  [[nodiscard]] double from_now(Ticks time) const {
    return static_cast<double>((time - now_).count()) * steps_per_tick_;
  }

  void add_outlook(const Outlook& outlook) {
    if (outlook.expected == Ticks{0}) {
      return;
    }
    crowd_ += 1;
    bursting_ += outlook.lost_attempts;
    if (own_->kind_ == SplittingTask::Kind::late) {
      wait_ = larger(wait_, both(from_now(now_ + outlook.expected)));
      level_ = std::max(level_, from_now(now_ + outlook.reached));
    }
  }

  /// The chance that a source with no frame waiting is in a burst, from the time since its last.
  [[nodiscard]] double chance_on(const Feed& feed, const Arrivals& arrivals) const {
    const Ticks silence = now_ - arrivals.previous();
    if (feed.law->kind == ArrivalLaw::Kind::interrupted_poisson) {
      return silence < 2 * feed.law->gaps.lull ? feed.law->gaps.fast_chance_at(silence) : 0;
    }
    return silence < 2 * feed.law->source.gap.mean() ? 1 : 0;
  }

  void add_feed(std::size_t index, QueueLoad& load) {
    const Feed& feed = own_->feeds_[index];
    const Arrivals& arrivals = queues_->arrivals(index);
    const double next = from_now(arrivals.next().arrival);
    const auto held = static_cast<double>(queues_->in_buffer(index));
    const bool foreseen = feed.predictable && !arrivals.unseen();
    const bool coming = next <= (foreseen ? ahead_[0] : 0);
    const bool saturated = feed.law->kind == ArrivalLaw::Kind::saturated;
    const double known =
        saturated ? endless_queue : held + (coming ? arrivals.left_in_message() : 0);
    // Frames after the next have not been drawn yet, so they count as a fluid from there on.
    const double since = coming ? next : 0;
    double rate = foreseen && !coming ? 0 : feed.rate;
    if (feed.peak_rate > 0) {
      const double on = coming ? 1 : chance_on(feed, arrivals);
      bursting_ += on;
      rate +=
          on * (feed.peak_rate - rate) * feed.burst_time / (feed.burst_time + ahead_[0] - since);
    }
    unseen_ += arrivals.unseen() && !coming ? feed.frame : 0;
    const Pair frames = known + heat * rate * (ahead_ - since);
    load.frames += frames;
    load.work += frames * feed.frame;
    load.rate += rate;
    if (feed.watched && own_->kind_ == SplittingTask::Kind::overflow) {
      fullest_ = frames[1] > fill_[1] ? index : fullest_;
      fill_ = larger(fill_, frames);
      level_ = std::max(level_, held);
    }
    if (known == 0) {
      return;
    }
    const double oldest = held > 0 ? from_now(queues_->oldest_arrival(index)) : next;
    load.first = std::min(load.first, oldest);
    own_->batches_.push_back({since, known, feed.watched});
    load.known += known;
    if (oldest <= 0 && !saturated) {
      crowd_ += 1;
      backlog_ += (known - rate * since) * feed.frame;
    }
    if (feed.watched) {
      load.oldest_watched = std::min(load.oldest_watched, oldest);
      level_ = own_->kind_ == SplittingTask::Kind::late ? std::max(level_, -oldest) : level_;
    }
  }

  /// How many of a queue's frames, of this mean length, its next visit sends.
  [[nodiscard]] Pair frames_sent(std::size_t index, const QueueLoad& load, Pair frame) const {
    const Queue& queue = own_->queues_[index];
    const double ticks =
        std::min(ahead_[0] * ticks_per_step_, static_cast<double>(clock_range.count()));
    const Ticks arrival = now_ + Ticks{static_cast<std::int64_t>(ticks)};
    const Allowance allowed = ring_->allowance(index, queue.station, arrival);
    Pair frames = load.frames;
    if (allowed.gate == never) {
      frames /= 1 - smaller(heat * load.rate * frame, both(most_own_load));
    } else if (allowed.gate < arrival) {
      const double gate = from_now(allowed.gate);
      frames =
          load.first > gate ? none : larger(frames - heat * load.rate * (ahead_ - gate), both(1));
    }
    // A later token leaves less holding time.
    const Pair time = static_cast<double>(allowed.time.count()) * steps_per_tick_ -
                      (queue.synchronous ? none : ahead_ - ahead_[0]);
    if (time[1] < frames[1] * frame[1]) {
      frames = smaller(frames, time > 0 ? time / frame + 0.5 : none);
    }
    return smaller(frames, both(allowed.frames));
  }

  /// Forecasts the waits of the frames that are known, and of the first that the visit will leave
  /// behind.
  void note_waits(const QueueLoad& load, Pair sent, Pair frame) {
    const Pair next_arrival = load.first + sent / (heat * std::max(load.rate, 1e-9));
    own_->remainders_.push_back({both(1), ahead_ - next_arrival});
    if (own_->batches_.size() > 1) {
      std::ranges::sort(own_->batches_, {}, &Batch::arrival);
    }
    double before = -1;
    for (const auto& [arrival, frames, watched] : own_->batches_) {
      before += frames;
      if (watched && before < sent[0]) {
        wait_ = larger(wait_, ahead_ + before * frame - arrival);
      } else if (watched) {
        own_->remainders_.push_back(
            {std::max(before, 1.0) / larger(sent, both(1)), ahead_ - arrival});
      }
    }
  }

  void visit(std::size_t index) {
    const QueueLayout::Queue& feeds = own_->layout_->queues[index];
    const bool watched = own_->queues_[index].watched;
    QueueLoad load;
    own_->batches_.clear();
    for (std::size_t feed = feeds.first_feed; feed < feeds.end_feed; ++feed) {
      add_feed(feed, load);
    }
    wait_ = watched ? larger(wait_, ahead_ - load.oldest_watched) : wait_;
    if (load.known == 0) {
      ahead_ += load.work;
      return;
    }
    const Pair frame = feeds.end_feed - feeds.first_feed == 1
                           ? both(own_->feeds_[feeds.first_feed].frame)
                           : load.work / load.frames;
    const Pair frames = frames_sent(index, load, frame);
    if (watched && load.known < endless_queue) {
      note_waits(load, frames, frame);
    }
    ahead_ += frames * frame;
  }

  Forecaster* own_;
  const Replica* ring_;
  const Queues* queues_;
  Ticks now_;
  double steps_per_tick_;
  double ticks_per_step_;
  /// When the token gets to the queue at hand, from now.
  Pair ahead_ = none;
  Pair wait_ = none;
  Pair fill_ = none;
  double level_ = 0;
  double crowd_ = 0;
  double bursting_ = 0;
  double backlog_ = 0;
  double unseen_ = 0;
  std::size_t fullest_ = 0;
};

Forecaster::Forecaster(const SimulationModel& model, const SplittingTask& task, Seconds step)
    : layout_(model.single.layout.get()),
      kind_(task.kind),
      step_(step),
      flows_(task.selection(layout_->flows.size())) {
  for (std::size_t index = 0; index < layout_->feeds.size(); ++index) {
    const auto& [source, flow] = layout_->feeds[index];
    const double rate = source.rate() * in_seconds(step);
    const OnOff* bursts = source.bursts.get();
    feeds_.push_back({&layout_->laws[index], std::ranges::count(task.flows, flow) > 0,
                      is_predictable(layout_->laws[index]),
                      model.single.frame_times[flow].mean() / step, rate,
                      bursts != nullptr ? rate / bursts->duty() : 0,
                      bursts != nullptr ? bursts->on.mean() / step : 0});
    if (const Flow& own = layout_->flows[flow]; feeds_.back().watched && own.has_streaks()) {
      streak_feeds_.push_back(
          {index, task.streak ? own.deadlines[*task.streak] : std::ranges::min(own.deadlines)});
    }
  }
  for (int station = 0; station < model.stations; ++station) {
    while (queues_.size() < layout_->first_queue[static_cast<std::size_t>(station) + 1]) {
      const QueueLayout::Queue& own = layout_->queues[queues_.size()];
      Queue& queue =
          queues_.emplace_back(Queue{station, false, own.access.synchronous, true, 0, 0});
      for (std::size_t index = own.first_feed; index < own.end_feed; ++index) {
        const Feed& feed = feeds_[index];
        queue.watched = queue.watched || feed.watched;
        queue.plain = queue.plain && feed.law->kind == ArrivalLaw::Kind::poisson &&
                      !(feed.watched && kind_ == SplittingTask::Kind::overflow);
        queue.load += feed.rate * feed.frame;
      }
    }
    queues_.back().hop = model.single.switchover.mean() / step;
  }
}

[[gnu::flatten]] Forecast Forecaster::read(const Replica& ring) {
  return Reading(*this, ring).take();
}

OpenStreaks Forecaster::open_streaks(const Replica& ring, FateRange starts) {
  const Queues& queues = ring.queues();
  const Ticks now = ring.now();
  OpenStreaks found;
  for (auto& [feed, deadline, misses] : streak_feeds_) {
    const auto& [source, flow] = layout_->feeds[feed];
    const Streaks::Standing standing =
        queues.streaks(feed).standing(now, deadline, layout_->flows[flow].rule.in_a_row, starts);
    misses = standing.open ? standing.misses : 0;
    if (!standing.open) {
      continue;
    }
    // Only what is fixed in advance may be looked at: a replay, or a period without its jitter.
    const bool periodic = !source.saturated && !source.bursts && !queues.arrivals(feed).unseen() &&
                          source.gap.kind() == Distribution::Kind::constant;
    Ticks next = now;
    if (!standing.pending && queues.oldest_arrival(feed) > now && (source.replay || periodic)) {
      next = source.replay ? queues.oldest_arrival(feed) : queues.arrivals(feed).nominal();
    }
    found = {true, std::max(found.misses, misses), std::min<Seconds>(found.silence, next - now),
             std::min(found.gap, Seconds(source.saturated ? 0 : 1 / source.rate()))};
  }
  return found;
}

Forecast Forecaster::read_for(const OpenStreaks& streaks, const Replica& ring) {
  watch_streaks(streaks.misses);
  Forecast forecast = read(ring);
  forecast.streak = streaks.misses;
  watch_streaks(0);
  return forecast;
}

void Forecaster::watch_streaks(int least_misses) {
  for (Queue& queue : queues_) {
    queue.watched = false;
  }
  for (const StreakFeed& own : streak_feeds_) {
    feeds_[own.feed].watched = own.misses >= least_misses;
    queues_[layout_->queue_of[own.feed]].watched |= feeds_[own.feed].watched;
  }
}

}  // namespace fddisim
