#include "analysis/splitting/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/splitting/scorer.hpp"
#include "analysis/splitting/steering.hpp"

namespace fddisim {
namespace {

/// Longer ensembles repay their warm-up better; shorter ones give a variance sooner.
constexpr double steps_per_ensemble = 10'000;
/// With fewer ensembles than this, their spread proves nothing.
constexpr double least_ensembles = 16;
/// With fewer independent hits than this, the spread of the ensembles proves nothing either.
constexpr double least_hits = 6;
/// Where plain rings must cover a long time, they get about this many steps of copies for that.
constexpr double steps_to_cover = 2e6;
/// Where steps differ in length, a plain ring is cut for so long before it counts, so that its
/// first cut falls as the later ones do.
constexpr double run_in_steps = 32;
/// An ensemble that runs this many times too long is reined in.
constexpr double most_overrun = 30;
/// The steps that the pilots and the ensembles of an easy task take together.
constexpr double typical_steps = 1'200'000;

/// The share of the full importance that copies get, so that plain rings can cover their time.
double importance_scale(const SplittingPlan& plan, const Steering& steering) {
  return std::min(1.0, steps_to_cover / (plan.least_time / plan.step * steering.steps_per_cut));
}

/// A batch is the time of the plan's step, and has the excursions of all cuts that fall into it. A
/// fixed number of cuts would give too much time to the parts of a period in which steps are long.
class SplitSampler final : public Sampler, Guide {
 public:
  SplitSampler(const SplittingPlan& plan, const Steering& steering, StreamKey key, double steps)
      : steering_(&steering),
        scorer_(*plan.job->model.single.layout, plan.task, steering.bounding_levels),
        excursions_(plan, steering.quiet, key),
        importance_scale_(importance_scale(plan, steering)),
        step_(plan.step),
        steps_due_(plan.job->model.has_phases && plan.rephasing == Ticks{0} ? run_in_steps : 0) {
    excursions_.step_allowance = most_overrun * steps;
  }

  void run_batches(std::int64_t batches, std::span<Tally> parts) override {
    parts_ = parts;
    while (next_cut_is_due()) {
      excursions_.skip();
    }
    steps_due_ += static_cast<double>(batches);
    while (next_cut_is_due()) {
      excursions_.follow(*this);
    }
    parts.front()[Columns::time][0] += static_cast<double>(batches) * in_seconds(step_);
    gave_up = excursions_.gave_up();
    passes = excursions_.passes();
    cost = excursions_.cost();
  }

 private:
  [[nodiscard]] bool next_cut_is_due() const {
    constexpr double rounding = 1e-4;
    return excursions_.time() / step_ < steps_due_ - rounding && !excursions_.gave_up();
  }

  double importance(const Forecast& forecast, Path& path, bool first) override {
    return importance_scale_ * steering_->importance_at(forecast, path.losses, first);
  }

  void note_fate(const FrameFate& fate, const Path& path) override {
    if (scorer_.may_count(fate)) {
      scorer_.score(fate, path.episode, [&](std::size_t part, Column column, double frames) {
        parts_[part][column][0] += path.weight * frames;
      });
    }
  }

  const Steering* steering_;
  Scorer scorer_;
  Excursions excursions_;
  double importance_scale_;
  Seconds step_;
  /// The plain ring's time, in steps, up to which its cuts have been ordered.
  double steps_due_;
  std::span<Tally> parts_;
};

/// The result of a unit that runs one task's pilots.
struct PilotResult {
  Steering steering;

  PilotResult& operator+=(const PilotResult& other) { return *this = other; }
};

}  // namespace

std::vector<SplitStream> SplitStream::start(Job& job, const std::vector<SplittingTask>& tasks) {
  std::vector<SplittingPlan> plans;
  plans.reserve(tasks.size());
  for (const SplittingTask& task : tasks) {
    plans.emplace_back(job, task);
  }
  std::vector<SplitStream> streams;
  if (tasks.empty()) {
    return streams;
  }
  const StreamKey key = job.new_stream();
  std::vector<PilotResult> pilots =
      job.workers.run({key, std::vector<std::int64_t>(tasks.size(), 1)}, [&](WorkUnit unit) {
        return PilotResult{Steering::learn(plans[unit.kind], key / unit.kind)};
      });
  for (std::size_t task = 0; task < tasks.size(); ++task) {
    job.simulated += pilots[task].steering.passes;
    streams.push_back({job, std::move(plans[task]), std::move(pilots[task].steering)});
  }
  return streams;
}

Seconds SplitStream::least_cost(const Job& job, const SplittingTask& task) {
  const SimulationModel& model = job.model;
  const double passes = SplittingPlan(job, task).step / model.scales.pass_time;
  // A task with short pilots serves a verdict, which needs few ensembles too.
  return typical_steps * std::pow(std::min(task.effort, 1.0), 2) *
         (model.costs.cut + passes / 2 * model.costs.single_pass);
}

SplitStream::SplitStream(Job& job, SplittingPlan plan, Steering steering)
    : plan_(std::make_shared<const SplittingPlan>(std::move(plan))),
      steering_(std::make_shared<const Steering>(std::move(steering))) {
  const QueueLayout& layout = *job.model.single.layout;
  for (const std::size_t flow : task().flows) {
    add_columns(layout, flow);
  }
  // A unit repays the warm-up of its plain ring.
  const double steps_per_cut = 2 + importance_scale(*plan_, *steering_) * steering_->steps_per_cut;
  const double warmup = Seconds(plan_->warmup) / plan_->step;
  const auto per_ring = static_cast<double>(Excursions::cuts_per_phasing);
  const double cuts = std::max(steps_per_ensemble, 2 * warmup) / steps_per_cut;
  length_ = std::llround(per_ring * std::ceil(cuts / per_ring));
  const double steps = static_cast<double>(length_) * steps_per_cut;
  const auto start = [plan = plan_, steering = steering_, steps](StreamKey key) {
    return std::make_unique<SplitSampler>(*plan, *steering, key, steps);
  };
  stream_ = std::make_unique<Stream>(
      job, BatchSpec{.start = start,
                     .rings = 1,
                     .parts = TaskParts(task()).count(),
                     .batch_passes = plan_->step / job.model.scales.pass_time,
                     .stride = length_,
                     .fixed_length = length_});
}

void SplitStream::add_columns(const QueueLayout& layout, std::size_t index) {
  const Flow& flow = layout.flows[index];
  const double threshold = thresholds_of(flow, task()).front();
  if (const std::optional<std::size_t> deadline = task().streak) {
    columns_.emplace_back(layout.columns.misses(index, *deadline), threshold);
    return;
  }
  const bool late = task().kind == SplittingTask::Kind::late;
  const std::optional<Ticks> full = wait_at_overflow(flow);
  const double overflow = !late ? threshold : full ? in_seconds(*full) : HUGE_VAL;
  for (std::size_t deadline = 0; deadline < flow.deadlines.size(); ++deadline) {
    const Column column = layout.columns.misses(index, deadline);
    const bool own = late && !flow.has_streaks();
    columns_.emplace_back(column, own ? in_seconds(flow.deadlines[deadline]) : HUGE_VAL);
    columns_.emplace_back(column, overflow);
  }
  if (flow.can_overflow()) {
    columns_.emplace_back(layout.columns.dropped(index), overflow);
  }
}

const SplittingTask& SplitStream::task() const { return plan_->task; }

Seconds SplitStream::pilot_cost() const { return steering_->cost; }

double SplitStream::shortfall_of_climb() const {
  const Flow& flow = plan_->job->model.single.layout->flows[task().flows.front()];
  const double lowest = std::ranges::min(steering_->bounding_levels);
  return std::isfinite(lowest) ? thresholds_of(flow, task()).back() / lowest : 1;
}

void SplitStream::order_first_round() const {
  stream_->order(
      std::max(least_ensembles * static_cast<double>(length_), plan_->least_time / plan_->step));
}

const std::vector<Column>& SplitStream::counted_by(MeasureId id) const {
  const Measures& measures = plan_->job->model.measures;
  return measures.list[measures.whole_of(id)].numerator;
}

MeasureId SplitStream::witness_of(MeasureId id) const {
  const Measures& measures = plan_->job->model.measures;
  const std::size_t flow = task().flows.front();
  if (!task().streak && plan_->job->model.single.layout->flows[flow].has_streaks() &&
      id < measures.first_overflow) {
    return std::ranges::find(measures.overflows, flow, &Measures::Miss::flow)->id;
  }
  return measures.whole_of(id);
}

bool SplitStream::supplies(MeasureId id) const {
  const std::vector<Column>& counted = counted_by(id);
  return std::ranges::any_of(
      columns_, [&](const auto& own) { return std::ranges::count(counted, own.first) > 0; });
}

bool SplitStream::counts(MeasureId id, std::size_t rate, bool bounded) const {
  const std::vector<Column>& counted = counted_by(id);
  return std::ranges::any_of(columns_, [&](const auto& own) {
    return std::ranges::count(counted, own.first) > 0 && std::isfinite(own.second) &&
           (own.second > steering_->bounding_levels[rate]) == bounded;
  });
}

SplitStream::Evidence SplitStream::evidence(MeasureId id, std::size_t part) const {
  const Sample& sample = stream_->sample(part);
  return {sample.means(id).numerator, sample.spread(id, 0).variance};
}

bool SplitStream::covers_its_time() const {
  return static_cast<double>(stream_->batches() + 1) * Seconds(plan_->step) >= plan_->least_time;
}

bool SplitStream::has_evidence(MeasureId id, std::size_t rate) const {
  const TaskParts parts(task());
  const auto enough = [&](bool bounded, std::size_t part) {
    return !counts(id, rate, bounded) || evidence(witness_of(id), part).hits() >= least_hits;
  };
  return !supplies(id) ||
         (static_cast<double>(stream_->units()) >= least_ensembles && covers_its_time() &&
          enough(false, TaskParts::counted(rate)) && enough(true, parts.bounded(rate)));
}

double SplitStream::weight(Seconds pass_time) const {
  const double cut = stream_->sample().means(plan_->job->model.measures.pass_time).numerator;
  return cut > 0 ? in_seconds(pass_time) / cut : 1;
}

double SplitStream::bounded_frames(MeasureId id, std::size_t rate, Seconds pass_time) const {
  return supplies(id) ? weight(pass_time) * evidence(id, TaskParts(task()).bounded(rate)).mean : 0;
}

Stratum SplitStream::stratum(MeasureId id, std::size_t rate, std::optional<int> losses,
                             Seconds pass_time, Probability confidence) const {
  const TaskParts parts(task());
  const Sample& sample =
      stream_->sample(losses ? parts.stratum(*losses) : TaskParts::counted(rate));
  if (!supplies(id) || (losses > 0 && !task().law.token_loss().possible())) {
    return {&sample, 0, 0};
  }
  Stratum stratum{&sample, weight(pass_time), 0};
  if (!has_evidence(id, rate)) {
    stratum.hidden = HUGE_VAL;
    return stratum;
  }
  // A cause without a hit might have had one of the size that the others have, and so might a
  // measure that leans on a witness.
  const auto well_seen = [&](std::size_t part) {
    return evidence(id, part).hits() >= least_hits ? id : witness_of(id);
  };
  const MeasureId seen = well_seen(TaskParts::counted(rate));
  const Evidence all = evidence(seen, TaskParts::counted(rate));
  if ((sample.means(id).numerator == 0 || seen != id) && all.mean > 0) {
    stratum.burst = static_cast<double>(sample.batches()) * all.variance / all.mean;
  }
  if (counts(id, rate, true)) {
    const std::size_t part = parts.bounded(rate);
    const MeasureId whole = plan_->job->model.measures.whole_of(id);
    stratum.bound =
        upper_limit(stream_->sample(part), well_seen(part) == id ? id : whole, confidence);
  }
  return stratum;
}

}  // namespace fddisim
