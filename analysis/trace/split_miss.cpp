#include "analysis/trace/split_miss.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/estimators/fade_out.hpp"
#include "analysis/estimators/strata.hpp"
#include "analysis/sampling/warmup.hpp"
#include "analysis/splitting/steering.hpp"
#include "analysis/trace/watched_replica.hpp"
#include "sim/work/threads.hpp"

namespace fddisim {
namespace {

/// The nominal cost of the watched excursions, at an effort of 1.
constexpr Seconds watched_cost{0.25};
/// What it costs to make and record a pass that an unwatched ring would have jumped over.
constexpr Seconds watched_pass_cost{30e-9};
/// Excursions that are worth this many independent misses make a draw as good as more would.
constexpr double enough_hits = 50;
/// The share of a task's time that its pilots may take, and their effort. One miss needs less
/// steering than an estimate does.
constexpr double pilot_time_share = 0.7;
constexpr double pilot_effort = 0.4;

/// Steers watched copies as an estimate would, and draws one of their misses.
class MissDrawer final : public Guide {
 public:
  MissDrawer(const MissSearch& search, const SplittingPlan& plan, const Steering& steering,
             WatchedReplica::Recorder& recorder, StreamKey key)
      : search_(&search),
        plan_(&plan),
        steering_(&steering),
        recorder_(&recorder),
        excursions_(plan, steering.quiet, key / 0),
        reservoir_(key / 1) {}

  DrawnMiss run(Seconds budget) {
    excursions_.skip();  // warms the ring up, which needs no watching
    recorder_->on = true;
    const Seconds start = cost();
    const double steps = budget / plan_->job->model.costs.cut;
    excursions_.step_allowance = static_cast<double>(excursions_.steps()) + 2 * steps;
    importance_scale_ =
        std::min(1.0, steps / (plan_->least_time / plan_->step * steering_->steps_per_cut));
    // The first excursions would have no past to show.
    const Passes lead = excursions_.passes() + Passes{2} * plan_->job->model.stations;
    while (excursions_.passes() < lead && !plan_->job->spent()) {
      excursions_.skip();
    }
    const Seconds begin = excursions_.time();
    double squares = 0;
    const auto enough = [&] {
      return squares > 0 && std::pow(reservoir_.total(), 2) >= enough_hits * squares &&
             excursions_.time() >= plan_->least_time;
    };
    while (!enough() && cost() < start + budget && !plan_->job->spent() && !excursions_.gave_up()) {
      const double before = reservoir_.total();
      excursions_.follow(*this);
      squares += std::pow(reservoir_.total() - before, 2);
    }
    if (!drawn_) {
      return {};
    }
    return {drawn_trace(), reservoir_.total() / in_seconds(excursions_.time() - begin)};
  }

 private:
  [[nodiscard]] Seconds cost() const {
    return excursions_.cost() + static_cast<double>(excursions_.passes()) * watched_pass_cost;
  }

  double importance(const Forecast& forecast, Path& path, bool first) override {
    // With no importance left, the copies of an excursion that is under way soon die out.
    return plan_->job->spent()
               ? 0
               : importance_scale_ * steering_->importance_at(forecast, path.losses, first);
  }

  // Each miss has a fate in the same run, by which time the copy's weight is known.
  void note_fate(const FrameFate& fate, const Path& path) override {
    const std::vector<RingEvent>& news = recorder_->news;
    if (fate.kind == FrameFate::Kind::destroyed && fate.amount < 0.5) {
      // The ring has only worked out the chance that the frame is corrupted.
      const auto sent = std::ranges::find_if(news, [&](const RingEvent& event) {
        return event.kind == events::frame_sent && event.wait + event.transit == fate.delay;
      });
      if (sent != news.end() && !search_->wants(*sent)) {
        RingEvent miss = *sent;
        miss.kind = events::frame_destroyed;
        miss.fatal = true;
        offer(miss, path.weight * fate.amount);
      }
    }
    if (!std::exchange(recorder_->read, true)) {
      for (const RingEvent& event : news) {
        offer(event, path.weight);
      }
    }
  }

  void offer(const RingEvent& event, double weight) {
    if (search_->wants(event) && belongs_to_task(event) && reservoir_.takes(weight)) {
      drawn_ = recorder_->last->twin();
      miss_ = event;
    }
  }

  /// The drops of a flow may have a task of their own.
  [[nodiscard]] bool belongs_to_task(const RingEvent& miss) const {
    const Flow& flow = search_->point.ring->flows()[miss.flow];
    const bool overflow =
        miss.kind == events::frame_dropped && flow.can_overflow() && !wait_at_overflow(flow);
    return std::ranges::count(plan_->task.flows, miss.flow) > 0 &&
           overflow == (plan_->task.kind == SplittingTask::Kind::overflow);
  }

  Trace drawn_trace() {
    drawn_->run(clock_range / 2, plan_->job->model.stations, {}, nullptr);
    std::vector<RingEvent> told = drawn_->past();
    RingEnd end = drawn_->end();
    if (miss_->kind == events::frame_destroyed) {
      told.push_back(*miss_);
      end.tally[end.layout->columns.destroyed(miss_->flow)][0] += 1;
    }
    return trace_of_miss(search_->point, *miss_, std::move(told), std::move(end));
  }

  const MissSearch* search_;
  const SplittingPlan* plan_;
  const Steering* steering_;
  WatchedReplica::Recorder* recorder_;
  Excursions excursions_;
  /// Below 1 where the plain ring must cover a long time, so that the copies leave it the work.
  double importance_scale_ = 1;
  Reservoir reservoir_;
  /// The copy that had the miss drawn so far, as it was just after that.
  std::unique_ptr<WatchedReplica> drawn_;
  std::optional<RingEvent> miss_;
};

/// `model` is changed, so that its rings are watched once the pilots are done.
DrawnMiss run_task(const MissSearch& search, SimulationModel model, const SplittingTask& task,
                   StreamKey key, Seconds time, Seconds budget) {
  Workers workers(thread_executor(1), search.interrupt);
  Settings settings;
  settings.max_time = pilot_time_share * time;
  Job job{model, settings, workers, {}, key, Timer(workers)};
  guess_warmup(job);
  const SplittingPlan plan(job, task);
  DrawnMiss found;
  // A job's clock runs only within a step.
  workers.run_alone(key, [&] {
    const Steering steering = Steering::learn(plan, key / 0);
    settings.max_time = std::max(time, job.clock.elapsed() + (1 - pilot_time_share) * time);
    WatchedReplica::Recorder recorder;
    model.single.make = [&, make = model.single.make](StreamKey own) {
      return std::make_unique<WatchedReplica>(make(own), *model.single.layout, recorder);
    };
    if (!search.interrupt.raised()) {
      found = MissDrawer(search, plan, steering, recorder, key / 1).run(budget);
    }
    return true;
  });
  return found;
}

}  // namespace

DrawnMiss split_for_miss(const MissSearch& search, const SimulationModel& model, StreamKey key,
                         double negligible_per_second, double effort, double time_share) {
  const Design design{false,
                      guess_affected_period(model),
                      {model.token_loss},
                      {search.flows, true, {0}, pilot_effort * effort}};
  std::vector<SplittingTask> tasks = design.tasks(model);
  Reservoir reservoir(key);
  DrawnMiss drawn;
  for (std::size_t index = 0; index < tasks.size() && !search.spent(time_share); ++index) {
    double frames_per_second = 0;
    for (const std::size_t flow : tasks[index].flows) {
      frames_per_second += search.point.ring->flows()[flow].rate();
    }
    // A saturated flow has no known rate, and so is climbed to the end.
    const double negligible = std::max(negligible_per_second, reservoir.total());
    tasks[index].depths = {frames_per_second > 0 ? std::min(negligible / frames_per_second, 1e-4)
                                                 : 0};
    const Seconds time = (time_share * search.most_time - search.clock.elapsed()) /
                         static_cast<double>(tasks.size() - index);
    DrawnMiss own = run_task(search, model, tasks[index], key / index, time,
                             effort * watched_cost / std::sqrt(tasks.size()));
    if (reservoir.takes(own.per_second)) {
      drawn = std::move(own);
    }
  }
  drawn.per_second = reservoir.total();
  drawn.method =
      "splitting led copies of the ring to many misses, and this one was drawn in proportion to "
      "its probability";
  return drawn;
}

}  // namespace fddisim
