#include "analysis/splitting/excursions.hpp"

#include <algorithm>
#include <utility>

namespace fddisim {
namespace {

/// A copy is left alone while its weight is within this factor of what it should be.
constexpr double window = 2;
/// The branches into a token loss that a copy has in a step, on average, and those in the two
/// rotations after a loss.
constexpr double loss_branches = 0.2;
constexpr double early_loss_branches = 0.7;
/// The chance of a branch into arrivals: of sporadic sources, and of the fullest buffer's source.
/// Crowding sources always have one.
constexpr double sporadic_branches = 0.3;
constexpr double filling_branches = 0.7;
/// The fullest buffer's arrivals are left to chance if a step has more of them than this.
constexpr double frequent_arrivals = 0.3;
/// The chance that a branch into arrivals gets one more arrival, and then another.
constexpr double one_more_arrival = 0.55;
/// A step is at least this share of the wait to expect.
constexpr double step_per_wait = 1.0 / 64;
/// It is at least this share of a delay that the ring itself foresees, since little can be steered
/// then.
constexpr double step_per_outlook = 1.0 / 8;
/// No copy is split while so many are waiting their turn, which bounds the memory.
constexpr std::size_t most_waiting_feeds = 200'000;
/// Steps between two checks of the wall clock.
constexpr std::int64_t steps_between_looks = 1024;

/// A biased draw whose likelihood ratio is below this counts as a forced fault.
constexpr double forced_likelihood = 0.02;
/// The most copies that a forced fault earns, where faults decide.
constexpr double copies_for_a_fault = 3;
/// The most that one pass to a station of the task branches into a loss.
constexpr double most_branching = 0.5;

/// The importance, less most of what forced faults have added to it. After one, only a forecast
/// above all earlier ones earns further copies, so that the noise of a rough estimate earns none.
double without_copies_for_faults(double importance, float level, Path& path) {
  const bool higher = level > path.highest_level + 1;
  if (std::exchange(path.struck, false) && higher) {
    path.importance_used = copies_for_a_fault / path.weight;
  } else if (higher && path.importance_used > 0) {
    path.importance_used *= std::max(importance / path.importance_then, 1.0);
  }
  if (higher || path.importance_used == 0) {
    path.highest_level = level;
    path.importance_then = importance;
  }
  if (path.importance_used >= importance) {
    path.importance_used = 0;
  }
  return path.importance_used > 0 ? path.importance_used : importance;
}

}  // namespace

QuietStates QuietStates::of(std::vector<Forecast> plain) {
  // Each feature's limit is this quantile of its values in the plain ring. A higher one ends
  // excursions sooner, and starts more of them.
  constexpr double quiet_share = 0.8;
  QuietStates quiet;
  quiet.limits.fill(HUGE_VALF);
  const auto rank = static_cast<std::ptrdiff_t>(quiet_share * static_cast<double>(plain.size()));
  for (const Forecast::Feature feature :
       {Forecast::hot_level, Forecast::level, Forecast::backlog, Forecast::bursting}) {
    const auto value = [feature](const Forecast& forecast) { return forecast.values[feature]; };
    std::ranges::nth_element(plain, plain.begin() + rank, {}, value);
    quiet.limits[feature] = value(*(plain.begin() + rank));
  }
  return quiet;
}

// An empty ring is quiet wherever its token is, so that every stable ring is quiet now and then.
// Saturated sources are not in the crowd, so only the level tells that their frames are old.
bool QuietStates::contain(const Forecast& forecast) const {
  const auto within = [&](Forecast::Feature feature) {
    return forecast.values[feature] <= limits[feature];
  };
  const bool empty =
      forecast.values[Forecast::crowd] == 0 && forecast.values[Forecast::token_delay] < 1;
  return !forecast.recovering && within(Forecast::bursting) && within(Forecast::level) &&
         (empty || (within(Forecast::hot_level) && within(Forecast::backlog)));
}

Excursions::Excursions(const SplittingPlan& plan, const QuietStates& quiet, StreamKey key)
    : plan_(&plan),
      model_(&plan.job->model),
      quiet_(&quiet),
      forecaster_(*model_, plan.task, plan.step),
      random_(key),
      probe_(plan.probe),
      unbiased_probe_{std::vector<TailSampler>(plan.probe.frame_tails.size(), TailSampler())},
      outages_(model_->loss_sampler()),
      scratch_(model_->columns, 1) {}

Seconds Excursions::cost() const {
  const Costs& costs = model_->costs;
  return static_cast<double>(steps_) * costs.cut +
         static_cast<double>(passes_) * costs.single_pass +
         static_cast<double>(losses_) * costs.recovery;
}

void Excursions::prepare_plain_ring() {
  const auto run_uncut = [&](Ticks span) {
    const Ticks stretch = std::min<Seconds>(steps_between_looks * Seconds(plan_->step), span) < span
                              ? steps_between_looks * plan_->step
                              : span;
    for (Ticks left = span; left > Ticks{0} && !gave_up_; left -= stretch) {
      run_plain_ring(std::min(left, stretch));
      gave_up_ = left > stretch && plan_->job->overdue();
    }
    plain_forecast_ = forecaster_.read(*plain_.ring);
  };
  if (!plain_.ring) {
    plain_.ring = model_->single.make(StreamKey(random_()));
    until_loss_ = Geometric(plan_->task.law.token_loss()).draw(random_);
    run_uncut(plan_->warmup);
  }
  if (plan_->rephasing > Ticks{0} && plain_cuts_ % cuts_per_phasing == 0) {
    plain_.ring->forget_phases();
    run_uncut(plan_->rephasing);
  }
}

void Excursions::run_plain_ring(Ticks span) {
  Replica& ring = *plain_.ring;
  while (true) {
    const RunLength progress = ring.run(span, until_loss_, TallyRow(scratch_, 0), nullptr);
    note_progress(progress, plain_.path);
    span -= progress.time;
    if ((until_loss_ -= progress.passes) > 0) {
      break;
    }
    until_loss_ = Geometric(plan_->task.law.token_loss()).draw(random_);
    ring.lose_token(random_.chance());
    plain_.path.episode.add_loss();
    plain_.path.since_loss = Ticks{0};
    ++losses_;
  }
  if (plan_->task.kind == SplittingTask::Kind::overflow) {
    ring.admit_all();
  }
  ++steps_;
}

/// Plain rings and copies follow this one rule, so that their cuts have the same law.
Ticks Excursions::step_after(const Forecast& forecast, const Path& path) const {
  Seconds step = std::max<Seconds>(
      plan_->step,
      Seconds(std::max(step_per_wait * forecast.usual_wait, step_per_outlook * forecast.awaited)));
  if (forecast.recovering && path.episode.losses > 0) {
    // Little can be steered in an outage, so a step may be as long as the outage has lasted. Only
    // the arrivals that fill a buffer can be, and they get steps of a twentieth of that.
    const double haste = plan_->task.kind == SplittingTask::Kind::late ? 1 : 0.05;
    const Seconds since = path.since_loss;
    const Seconds to_its_end = forecast.values[Forecast::token_delay] * Seconds(plan_->step);
    const Seconds overdue = since - 2 * model_->scales.typical_loss.outage;
    step = std::max(step, std::min(haste * since, std::max(to_its_end, overdue / 4)));
  }
  return nearest_tick(std::min<Seconds>(step, clock_range));
}

void Excursions::note_progress(RunLength progress, Path& path) {
  passes_ += progress.passes;
  path.since_loss = std::min(path.since_loss + progress.time, clock_range);
  path.episode.add_clean_passes(progress.passes, plan_->task.law.affected());
}

// A ring that gets new phases is met at random instants, which fall into a long step more often
// than its cuts do. So it takes steps of one length, and its excursions are weighted to make up for
// that.
Ticks Excursions::plain_step() const {
  return plan_->rephasing > Ticks{0} ? plan_->step : step_after(plain_forecast_, plain_.path);
}

void Excursions::step_plain_ring() {
  const Ticks step = plain_step();
  run_plain_ring(step);
  time_ += step;
  ++plain_cuts_;
  plain_forecast_ = forecaster_.read(*plain_.ring);
}

Forecast Excursions::skip() {
  prepare_plain_ring();
  step_plain_ring();
  return plain_forecast_;
}

void Excursions::follow(Guide& guide) {
  prepare_plain_ring();
  if (quiet_->contain(plain_forecast_)) {
    plain_.path.streak_starts = {plain_.ring->queues().next_news()};
    plain_.path.weight = Seconds(plain_step()) / step_after(plain_forecast_, plain_.path);
    cut(push(plain_), plain_forecast_, true, guide);
  }
  while (height_ > 0 && !gave_up_) {
    Copy& top = *stack_[height_ - 1];
    if (top.count == 0) {
      --height_;
    } else if (top.count > 1) {
      --top.count;
      push(top);
    } else if (top.next_group <= plan_->groups.size()) {
      branch_on_arrivals(top);
    } else {
      run_copy(top, guide);
    }
  }
  step_plain_ring();
}

Excursions::Copy& Excursions::push_twin(const Copy& original) {
  if (height_ == stack_.size()) {
    stack_.push_back(std::make_unique<Copy>(Copy{original.ring->clone(), {}}));
  } else {
    stack_[height_]->ring->assign(*original.ring);
  }
  Copy& copy = *stack_[height_++];
  copy = {std::move(copy.ring),  original.path,       1,
          original.left,         original.next_group, original.branching,
          original.fullest_feed, original.coasting};
  return copy;
}

Excursions::Copy& Excursions::push(const Copy& original) {
  Copy& copy = push_twin(original);
  copy.ring->redraw_future(StreamKey(random_()));
  return copy;
}

void Excursions::cut(Copy& copy, const Forecast& forecast, bool first, Guide& guide) {
  Path& path = copy.path;
  double importance = guide.importance(forecast, path, first);
  if (const double excess = static_cast<double>(steps_) / step_allowance; excess > 1) {
    // Importances fall by a factor of e for each quarter of the allowance that is overrun.
    importance *= std::exp(-4 * (excess - 1));
  }
  if (model_->single.faults_decide) {
    importance = without_copies_for_faults(importance, forecast.values[Forecast::hot_level], path);
  }
  // A copy that weighs as much as the plain ring costs no more than that, and always goes on.
  const double wanted = path.weight * std::max(importance, 1.0);
  if (wanted > window && height_ * model_->single.layout->feeds.size() < most_waiting_feeds) {
    copy.count = static_cast<int>(std::lround(std::min(wanted, guide.most_copies)));
    path.weight /= copy.count;
  } else if (wanted < 1 / window) {
    copy.count = random_.uniform() < wanted ? 1 : 0;
    path.weight /= wanted;
  }
  guide.note_departure(path, copy.count > 0 ? copy.count * path.weight : 0);

  copy.left = step_after(forecast, path);
  copy.next_group = 0;
  copy.coasting = false;
  copy.fullest_feed = forecast.fullest_feed;
  const double token_loss = plan_->task.law.token_loss().value();
  const double rotation =
      forecast.values[Forecast::usual_rotation] - forecast.values[Forecast::token_delay];
  const double passes = model_->single.passes_per_visit * model_->stations / rotation *
                        (Seconds(copy.left) / plan_->step);
  copy.branching = token_loss > 0 ? std::max(token_loss, std::min(loss_branches / passes, 0.5)) : 0;
}

/// After the plan's groups comes the source whose buffer is fullest, on its own.
double Excursions::choose_sources(Copy& copy) {
  const std::size_t group = copy.next_group++;
  const Ticks now = copy.ring->now();
  const double seconds = in_seconds(copy.left);
  const bool overflow = plan_->task.kind == SplittingTask::Kind::overflow;
  hastened_.clear();
  const auto consider = [&](std::size_t feed) {
    if (copy.ring->queues().arrivals(feed).can_hasten(now, copy.left)) {
      hastened_.push_back(feed);
    }
  };
  if (group == plan_->groups.size()) {
    if (overflow &&
        model_->single.layout->laws[copy.fullest_feed].start_rate() * seconds < frequent_arrivals) {
      consider(copy.fullest_feed);
    }
    return filling_branches;
  }
  const SplittingPlan::Group& sources = plan_->groups[group];
  if (sources.needs_branches(copy.left)) {
    for (const std::size_t feed : sources.feeds) {
      if (!overflow || feed != copy.fullest_feed) {
        consider(feed);
      }
    }
  }
  return sources.crowding ? 1 : sporadic_branches / std::sqrt(plan_->groups.size());
}

/// The copy itself stands for the case that none of some sources has an arrival in the step. A
/// branch makes a random number of them arrive, and stands for the case that just those do.
void Excursions::branch_on_arrivals(Copy& copy) {
  const double chance = choose_sources(copy);
  if (hastened_.empty()) {
    return;
  }
  const Ticks end = copy.ring->now() + copy.left;
  const auto arriving = [&](const Copy& own) {
    return static_cast<std::size_t>(std::ranges::count_if(hastened_, [&](std::size_t feed) {
      return own.ring->queues().arrivals(feed).next().arrival <= end;
    }));
  };
  copy.count = arriving(copy) > 0 ? 0 : 1;
  if (random_.uniform() >= chance) {
    return;
  }
  const std::size_t most = hastened_.size();
  Copy& branch = push_twin(copy);
  double& weight = branch.path.weight;
  weight /= chance;
  std::size_t forced = 0;
  for (bool more = true; more;) {
    const std::size_t left = hastened_.size() - forced;
    std::swap(hastened_[forced],
              hastened_[forced + static_cast<std::size_t>(random_.below(static_cast<int>(left)))]);
    weight *= branch.ring->hasten(hastened_[forced], copy.left);
    weight *= static_cast<double>(left) / static_cast<double>(++forced);
    more = forced < most && random_.uniform() < one_more_arrival;
    weight /= forced == most ? 1 : (more ? one_more_arrival : 1 - one_more_arrival);
  }
  branch.count = arriving(branch) == forced ? 1 : 0;
}

void Excursions::run_copy(Copy& copy, Guide& guide) {
  // A second loss does most harm before the stations have had the token again.
  const Passes early_passes = Passes{2} * model_->stations - copy.path.episode.since;
  const bool early =
      !copy.coasting && copy.path.losses > 0 && copy.path.episode.losses > 0 && early_passes > 0;
  double branching = early ? std::max(copy.branching, early_loss_branches / (2 * model_->stations))
                           : copy.branching;
  Passes most = early ? early_passes : Geometric::never;
  // Where a loss can cost a station its place in the ring, the passes to the task's stations get as
  // many branches again as all others.
  if (const Passes ahead = copy.coasting || !model_->single.faults_decide || branching == 0
                               ? 0
                               : copy.ring->passes_to_visit(probe_.sought);
      ahead > 0) {
    most = std::min(most, std::max<Passes>(ahead - 1, 1));
    branching =
        ahead > 1
            ? branching
            : std::max(branching, std::min(branching * (1 + model_->stations / plan_->source_count),
                                           most_branching));
  }
  const Passes to_branch = Geometric(Probability(branching)).draw(random_);
  most = std::min(most, to_branch);
  Probe& probe = copy.coasting ? unbiased_probe_ : probe_;
  probe.horizon = copy.ring->now() + copy.left;
  probe.streak_starts = copy.path.streak_starts;
  const RunLength progress = copy.ring->run(copy.left, most, TallyRow(scratch_, 0), &probe);
  copy.left -= progress.time;
  note_progress(progress, copy.path);
  if (progress.passes < most && plan_->task.kind == SplittingTask::Kind::overflow) {
    copy.ring->admit_all();
  }
  report_fates(probe, copy.path, guide);
  if (progress.passes == to_branch) {
    const double share = plan_->task.law.token_loss().value() / branching;
    const auto [rarity, likelihood] = (copy.coasting ? TailSampler() : outages_).draw(random_);
    // The branch keeps the arrivals of this step, for which its weight already stands.
    Copy& branch = push_twin(copy);
    branch.ring->lose_token(rarity);
    branch.path.weight *= share * likelihood;
    branch.path.episode.add_loss();
    branch.path.since_loss = Ticks{0};
    // Where faults decide, the forecast tells what they have done, and their number says little.
    if (!model_->single.faults_decide) {
      branch.path.maxima = Path().maxima;
      ++branch.path.losses;
    }
    branch.path.struck = true;
    ++losses_;
    copy.path.weight *= 1 - share;
    copy.count = share < 1 ? 1 : 0;
    return;
  }
  if (progress.passes == most) {
    return;
  }
  if (++steps_ % steps_between_looks == 0) {
    gave_up_ = plan_->job->overdue();
  }
  reach_cut(copy, guide);
}

void Excursions::coast(Copy& copy, Seconds span) const {
  copy.left = nearest_tick(std::clamp<Seconds>(span, plan_->step, clock_range));
  copy.next_group = plan_->groups.size() + 1;
  copy.branching = plan_->task.law.token_loss().value();
  copy.coasting = true;
}

void Excursions::reach_cut(Copy& copy, Guide& guide) {
  Path& path = copy.path;
  Forecast forecast = forecaster_.read(*copy.ring);
  const bool quiet = quiet_->contain(forecast);
  if (quiet && !path.streak_starts.closed()) {
    path.streak_starts.until = copy.ring->queues().next_news();
  }
  const bool over = path.streak_starts.closed();
  const OpenStreaks streaks = forecaster_.open_streaks(*copy.ring, path.streak_starts);
  const bool steered = plan_->task.streak && streaks.misses > 0;
  if (over && !streaks.any && !forecast.recovering) {
    copy.count = 0;
    return;
  }
  if (over && !steered) {
    return coast(copy, forecast.recovering ? Seconds(step_after(forecast, path))
                                           : std::max(streaks.silence, streaks.gap / 4));
  }
  if (steered) {
    // Whatever delays the next frame of the streak starts no earlier than this before it.
    const Seconds lead = 2 * Seconds(highest_single_level(*model_->single.layout, plan_->task)) +
                         2 * model_->scales.typical_loss.outage +
                         4 * model_->stations * model_->scales.pass_time;
    if (over && quiet && streaks.silence > lead + 2 * plan_->step) {
      return coast(copy, streaks.silence - lead);
    }
    // The length of the step must not depend on the streak, as the plain ring has none.
    const double usual_wait = forecast.usual_wait;
    forecast = forecaster_.read_for(streaks, *copy.ring);
    forecast.usual_wait = usual_wait;
  }
  if (std::exchange(path.streak, forecast.streak) != forecast.streak) {
    path.maxima = Path().maxima;
    path.losses = 0;
  }
  cut(copy, forecast, false, guide);
}

void Excursions::report_fates(Probe& probe, Path& path, Guide& guide) {
  path.struck = path.struck || probe.likelihood < forced_likelihood;
  path.weight *= std::exchange(probe.likelihood, 1);
  for (const FrameFate& fate : probe.fates) {
    if (fate.of_streak() || !path.streak_starts.closed()) {
      guide.note_fate(fate, path);
    }
  }
  probe.fates.clear();
}

}  // namespace fddisim
