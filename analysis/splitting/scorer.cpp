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
      least_level_(std::min(std::ranges::min(bounding_levels_),
                            thresholds_of(layout.flows[task.flows.front()], task.kind).front())) {
  for (const Probability rate : task.rates) {
    laws_.emplace_back(rate, task.law.affected());
  }
  for (const std::size_t index : task.flows) {
    const Flow& flow = layout.flows[index];
    if (task.kind == SplittingTask::Kind::overflow) {
      flows_[index] = {true, flow.deadlines.empty(), thresholds_of(flow, task.kind).front()};
    } else if (const std::optional<Ticks> wait = wait_at_overflow(flow)) {
      flows_[index] = {true, true, in_seconds(*wait)};
    } else {
      flows_[index] = {true, true, {}};
    }
  }
}

std::optional<double> Scorer::level_of(const FrameFate& fate) const {
  const bool late = task_.kind == SplittingTask::Kind::late;
  if (!flows_[fate.flow].watched ||
      fate.kind != (late ? FrameFate::Kind::sent : FrameFate::Kind::offered)) {
    return {};
  }
  return late ? in_seconds(fate.wait) : fate.amount;
}

bool Scorer::may_count(const FrameFate& fate) const {
  if (const std::optional<double> level = level_of(fate)) {
    return *level > least_level_;
  }
  const Watched& own = flows_[fate.flow];
  if (fate.kind == FrameFate::Kind::offered) {
    return own.overflow &&
           fate.amount >= static_cast<double>(layout_->flows[fate.flow].sources.front().buffer);
  }
  return own.casualties && fate.kind != FrameFate::Kind::sent && fate.amount > 0;
}

double Scorer::likelihood(std::size_t rate, Episode episode) const {
  return laws_[rate].likelihood_ratio(task_.law, episode);
}

template <class Add>
void Scorer::enter(const FrameFate& fate, double bounding_level, const Add& add) const {
  const Flow& flow = layout_->flows[fate.flow];
  const Columns& columns = layout_->columns;
  const auto drop = [&](double frames, bool bound) {
    for (std::size_t deadline = 0; deadline < flow.deadlines.size(); ++deadline) {
      add(columns.misses(fate.flow, deadline), frames, bound);
    }
    add(columns.dropped(fate.flow), frames, bound);
  };
  const Source& source = flow.sources.front();
  const bool overflow_bounded = flows_[fate.flow].overflow > bounding_level;
  const bool beyond = level_of(fate) > bounding_level;
  if (overflow_bounded && beyond) {
    // While one frame waits, all that arrive after it may be dropped.
    const bool late = fate.kind == FrameFate::Kind::sent;
    drop(late ? source.message * (2 + Seconds(fate.wait) / source.gap.min()) : 1, true);
  }
  if (fate.kind == FrameFate::Kind::flushed ||
      (fate.kind == FrameFate::Kind::offered && !overflow_bounded &&
       fate.amount >= static_cast<double>(source.buffer))) {
    drop(1, false);
  }
  for (std::size_t deadline = 0; deadline < flow.deadlines.size(); ++deadline) {
    const bool late = fate.wait > flow.deadlines[deadline];
    const bool bounded = in_seconds(flow.deadlines[deadline]) > bounding_level;
    if (fate.kind == FrameFate::Kind::destroyed && !late) {
      add(columns.misses(fate.flow, deadline), fate.amount, false);
    } else if (fate.kind == FrameFate::Kind::sent && (bounded ? beyond : late)) {
      add(columns.misses(fate.flow, deadline), 1, bounded);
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
