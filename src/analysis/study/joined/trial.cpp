#include "analysis/study/joined/trial.hpp"

#include <algorithm>
#include <vector>

namespace fddisim {

Trial::Trial(const Setting& setting, Walker& walker, StreamKey key, TallyRow result)
    : random(key / 0),
      setting_(setting),
      subject_(&setting.job->subject),
      walker_(&walker),
      key_(key / 1),
      result_(result),
      tally_(subject_->columns, 1),
      rotation_(subject_->stations) {}

void Trial::start(const Damage& damage) {
  ring_ = setting_.ring->make(key_, damage);
  run_for(setting_.warmup);
  forget();
}

Ticks Trial::now() {
  return on_ring([](const auto& ring) { return ring.now(); });
}

void Trial::run_for(Seconds time) {
  // Strides grow while the end is far off, since the token can jump only within one.
  constexpr double strides_left = 16;
  Passes rotations = 1;
  for (Seconds left = time; left > Seconds{0} && !walker_->gave_up;) {
    const Seconds took = advance(rotations * rotation_);
    left -= took;
    rotations = strides_left * took < left ? std::min(2 * rotations, most_rotations)
                                           : std::max<Passes>(rotations / 2, 1);
  }
}

void Trial::change(Part part, bool down) {
  const Seconds margin = 4 * rotation_ * subject_->scales.pass_time;
  const Ticks wanted = now() + nearest_tick(margin + random.uniform() * (margin + setting_.warmup));
  run_for(wanted - now() - margin);
  const Ticks at = std::max(wanted, now());
  on_ring([&](auto& ring) { ring.schedule_change(at, part, down); });
  do {
    forget();
    advance(1);
  } while (now() < at && !walker_->gave_up);
}

void Trial::settle() {
  while (!on_ring([](const auto& ring) { return ring.settled(); }) && may_go_on()) {
    advance(rotation_);
  }
}

void Trial::drain() {
  constexpr int most_turnovers = 50;
  struct Backlog {
    std::size_t feed;
    Ticks mark;
    int turnovers;
  };
  const std::vector<QueueLayout::Feed>& feeds = setting_.ring->layout().feeds;
  std::vector<Backlog> behind;
  for (std::size_t feed = 0; feed < feeds.size(); ++feed) {
    if (!feeds[feed].source.saturated) {
      behind.push_back({feed, now(), 0});
    }
  }
  const auto oldest = [&](const Backlog& own) {
    return on_ring([&](const auto& ring) { return ring.queues().oldest_arrival(own.feed); });
  };
  while (!behind.empty() && may_go_on()) {
    // A whole number of rotations would always look at the same moment of one.
    advance(1 + random.below(2 * rotation_));
    for (Backlog& own : behind) {
      if (feeds[own.feed].source.buffered() && oldest(own) > own.mark) {
        own = {own.feed, now(), own.turnovers + 1};
      }
    }
    std::erase_if(behind, [&](const Backlog& own) {
      return oldest(own) > now() || own.turnovers == most_turnovers;
    });
  }
}

void Trial::keep(double weight) const {
  for (Column column = 0; column < tally_.columns(); ++column) {
    result_[column] += weight * tally_[column][0];
  }
}

// A ring whose timers do not fit its latency never settles.
bool Trial::may_go_on() const {
  constexpr double most_passes = 2e7;
  return !walker_->gave_up && tally_[Columns::passes][0] < most_passes;
}

Seconds Trial::advance(Passes passes) {
  const Seconds before = tallied();
  const bool whole = on_ring([&](auto& ring) {
    ring.advance(passes, TallyRow(tally_, 0));
    return ring.in_one_piece();
  });
  tally_[setting_.broken_column][0] += whole ? 0 : in_seconds(tallied() - before);
  walker_->passes += passes;
  walker_->cost += static_cast<double>(passes) * subject_->costs.pass + subject_->costs.advance;
  constexpr Passes rotations_between_looks = 1024;
  if ((unwatched_passes_ += std::max<Passes>(passes, rotation_)) >=
      rotations_between_looks * rotation_) {
    unwatched_passes_ = 0;
    walker_->gave_up = setting_.job->overdue();
  }
  return tallied() - before;
}

}  // namespace fddisim
