#include "analysis/splitting/scorer.hpp"

#include <algorithm>
#include <utility>

namespace fddisim {

Scorer::Scorer(const QueueLayout& layout, const SplittingTask& task,
               std::vector<double> bounding_levels)
    : layout_(&layout),
      task_(task),
      parts_(task),
      bounding_levels_(std::move(bounding_levels)),
      flows_(layout.flows.size()),
      least_threshold_(thresholds_of(layout.flows[task.flows.front()], task).front()),
      least_level_(std::min(std::ranges::min(bounding_levels_), least_threshold_)) {
  for (const Probability rate : task.rates) {
    laws_.emplace_back(rate, task.law.affected());
  }
  for (const std::size_t index : task.flows) {
    const Flow& flow = layout.flows[index];
    if (task.streak) {
      flows_[index] = {true, false, {}};
    } else if (task.kind == SplittingTask::Kind::overflow) {
      flows_[index] = {true, flow.deadlines.empty() || flow.has_streaks(), least_threshold_};
    } else if (const std::optional<Ticks> wait = wait_at_overflow(flow)) {
      flows_[index] = {true, true, in_seconds(*wait)};
    } else {
      flows_[index] = {true, true, {}};
    }
  }
}

std::optional<double> Scorer::level_of(const FrameFate& fate) const {
  using enum FrameFate::Kind;
  const bool late = task_.kind == SplittingTask::Kind::late;
  const bool tells = task_.streak ? fate.kind == streak && fate.deadline == *task_.streak
                                  : fate.kind == (late ? sent : offered);
  if (!tells || !flows_[flow_of(fate)].watched) {
    return {};
  }
  return late ? in_seconds(fate.delay) : fate.amount;
}

bool Scorer::may_count(const FrameFate& fate) const {
  if (const std::optional<double> level = level_of(fate)) {
    return *level > least_level_ || (task_.streak && fate.amount > 0);
  }
  const Watched& own = flows_[flow_of(fate)];
  if (fate.of_streak()) {
    return fate.kind == FrameFate::Kind::overflow_streak && own.overflow;
  }
  if (fate.kind == FrameFate::Kind::offered) {
    return own.overflow &&
           fate.amount >= static_cast<double>(layout_->feeds[fate.feed].source.buffer);
  }
  return own.casualties && fate.kind != FrameFate::Kind::sent && fate.amount > 0;
}

double Scorer::likelihood(std::size_t rate, Episode episode) const {
  return task_.episodes_only && episode.losses == 0
             ? 0
             : laws_[rate].likelihood_ratio(task_.law, episode);
}

template <class Add>
void Scorer::enter_streak(const FrameFate& fate, double bounding_level, const Add& add) const {
  const auto miss = [&](double streaks, bool bound) {
    layout_->for_miss_columns(fate.feed, fate.deadline, fate.cause,
                              [&](Column column) { add(column, streaks, bound); });
  };
  const bool bounded = least_threshold_ > bounding_level;
  if (bounded && level_of(fate) > bounding_level) {
    // With frames that were dropped behind it, one late frame can be part of several streaks.
    const Flow& flow = layout_->flows[flow_of(fate)];
    miss(flow.can_overflow() ? flow.rule.in_a_row : 1, true);
  }
  if (fate.amount > 0 && !(bounded && level_of(fate) > least_threshold_)) {
    miss(fate.amount, false);
  }
}

template <class Add>
void Scorer::enter(const FrameFate& fate, double bounding_level, const Add& add) const {
  if (task_.streak) {
    return enter_streak(fate, bounding_level, add);
  }
  const Flow& flow = layout_->flows[flow_of(fate)];
  const auto miss = [&](std::size_t deadline, double frames, bool bound) {
    layout_->for_miss_columns(fate.feed, deadline, fate.cause,
                              [&](Column column) { add(column, frames, bound); });
  };
  const auto drop = [&](double frames, bool bound) {
    // A drop is part of at most `in_a_row` streaks, which have fates of their own.
    for (std::size_t at = 0; at < flow.deadlines.size() && (bound || !flow.has_streaks()); ++at) {
      miss(at, frames * flow.rule.in_a_row, bound);
    }
    add(layout_->columns.dropped(flow_of(fate)), frames, bound);
  };
  const Source& source = flow.sources.front();
  const bool overflow_bounded = flows_[flow_of(fate)].overflow > bounding_level;
  const bool beyond = level_of(fate) > bounding_level;
  if (overflow_bounded && beyond) {
    // While one frame waits, all that arrive after it may be dropped.
    const bool late = fate.kind == FrameFate::Kind::sent;
    drop(late ? source.message * (2 + Seconds(fate.delay) / source.gap.min()) : 1, true);
  }
  if (fate.kind == FrameFate::Kind::flushed ||
      (fate.kind == FrameFate::Kind::offered && !overflow_bounded &&
       fate.amount >= static_cast<double>(source.buffer))) {
    drop(1, false);
  }
  if (fate.kind == FrameFate::Kind::overflow_streak && !overflow_bounded) {
    miss(fate.deadline, fate.amount, false);
  }
  for (std::size_t deadline = 0; deadline < flow.deadlines.size() && !flow.has_streaks();
       ++deadline) {
    const bool late = fate.delay > flow.deadlines[deadline];
    const bool bounded = in_seconds(flow.deadlines[deadline]) > bounding_level;
    if (fate.kind == FrameFate::Kind::destroyed && !late) {
      miss(deadline, fate.amount, false);
    } else if (fate.kind == FrameFate::Kind::sent && (bounded ? beyond : late)) {
      miss(deadline, fate.amount, bounded);
    }
  }
}

void Scorer::score(const FrameFate& fate, Episode episode, const Count& count) const {
  if (!may_count(fate)) {
    return;
  }
  for (std::size_t rate = 0; rate < parts_.rates; ++rate) {
    const double weight = likelihood(rate, episode);
    enter(fate, bounding_levels_[rate], [&](Column column, double frames, bool bound) {
      count(bound ? parts_.bounded(rate) : TaskParts::counted(rate), column, weight * frames);
      // An episode that is still under way may yet get more losses.
      double left = rate == 0 && !bound ? 1 : 0;
      for (int losses = 0; left > 0; ++losses) {
        const double later =
            losses < task_.last_stratum ? laws_.front().chance_of_more(losses, episode) : 0;
        count(parts_.stratum(losses), column,
              weight * frames * (std::exchange(left, later) - later));
      }
    });
  }
}

}  // namespace fddisim
