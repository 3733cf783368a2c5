#include "analysis/performability/trial.hpp"

#include <algorithm>
#include <vector>

namespace fddisim {

Trial::Trial(const Setting& setting, Sampler& sampler, StreamKey key, TallyRow result)
    : random(key / 0),
      setting_(setting),
      model_(&setting.job->model),
      sampler_(&sampler),
      key_(key / 1),
      result_(result),
      tally_(model_->columns, 1),
      rotation_(model_->stations) {}

void Trial::start(const Damage& damage) {
  ring_ = setting_.ring->factory().running(key_, Start::anywhere, damage);
  run_for(setting_.warmup);
  forget();
}

void Trial::run_for(Seconds time) {
  // Strides grow while the end is far off, since the token can jump only within one.
  constexpr double strides_left = 16;
  Passes rotations = 1;
  for (Seconds left = time; left > Seconds{0} && !sampler_->gave_up;) {
    const Seconds took = advance(rotations * rotation_);
    left -= took;
    rotations = strides_left * took < left ? std::min(2 * rotations, most_rotations)
                                           : std::max<Passes>(rotations / 2, 1);
  }
}

void Trial::change(Part part, bool down) {
  // The ring runs in strides until four rotations before the change, so as not to overshoot it.
  const Seconds lead = 4 * rotation_ * model_->scales.pass_time;
  const Ticks wanted = now() + nearest_tick(lead + random.uniform() * (lead + setting_.warmup));
  run_for(wanted - now() - lead);
  const Ticks at = std::max(wanted, now());
  ring_->schedule_change(at, part, down);
  do {
    forget();
    advance(1);
  } while (now() < at && !sampler_->gave_up);
}

void Trial::settle() {
  while (!ring_->settled() && may_go_on()) {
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
  const auto oldest = [&](const Backlog& own) { return ring_->queues().oldest_arrival(own.feed); };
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
  return !sampler_->gave_up && tally_[Columns::passes][0] < most_passes;
}

Seconds Trial::advance(Passes passes) {
  const Seconds before = tallied();
  ring_->advance(passes, TallyRow(tally_, 0));
  tally_[setting_.broken_column][0] += ring_->in_one_piece() ? 0 : in_seconds(tallied() - before);
  sampler_->passes += passes;
  sampler_->cost += static_cast<double>(passes) * model_->costs.pass + model_->costs.advance;
  constexpr Passes rotations_between_looks = 1024;
  if ((unwatched_passes_ += std::max<Passes>(passes, rotation_)) >=
      rotations_between_looks * rotation_) {
    unwatched_passes_ = 0;
    sampler_->gave_up = setting_.job->overdue();
  }
  return tallied() - before;
}

}  // namespace fddisim
