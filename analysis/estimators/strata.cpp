#include "analysis/estimators/strata.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "analysis/estimators/fade_out.hpp"
#include "analysis/estimators/stopping.hpp"
#include "analysis/sampling/batch_specs.hpp"
#include "analysis/splitting/plan.hpp"

namespace fddisim {
namespace {

/// The size of the first round: enough for every stream to have a usable variance.
constexpr double first_passes = 1 << 19;
constexpr double first_episodes = 128;
constexpr double first_rings = 32;
/// In a nearly idle ring hardly any episode has a frame. The allowance for what a stream has not
/// seen then decides whether more are needed.
constexpr double most_first_episodes = 1 << 16;

}  // namespace

EpisodeLaw Design::law() const {
  return {std::ranges::max(rates, {}, &Probability::value), affected_passes};
}

int Design::last_stratum() const {
  // Enough strata that the last has a negligible share of the episodes, but from 3 to 6: each costs
  // a stream.
  constexpr double negligible = 1e-9;
  const double recurrence = law().recurrence();
  if (recurrence == 0) {
    return 0;
  }
  const double needed = recurrence < 1 ? 1 + std::log(negligible) / std::log(recurrence) : HUGE_VAL;
  return static_cast<int>(std::clamp(std::ceil(needed), 3.0, 6.0));
}

std::vector<SplittingTask> Design::tasks(const SimulationModel& model) const {
  const QueueLayout& layout = *model.single.layout;
  const EpisodeLaw loss_free(Probability{}, affected_passes);
  SplittingTask pattern{
      {},           {},          split.with_losses ? law() : loss_free, rates, last_stratum(),
      split.depths, split.effort};
  // Copies may overlook the misses that come where such phases coincide. Hits after losses must
  // then not vouch for the loss-free stratum, so that gets tasks of its own.
  pattern.episodes_only = split.with_losses && by_losses && has_unsteered_phases(model);
  std::vector<SplittingTask> all = tasks_for(layout, split.flows, pattern);
  if (pattern.episodes_only) {
    std::vector<bool> may_miss(split.flows.size());
    for (const Measures::Miss& miss : model.measures.rare_events()) {
      if (miss.flow < may_miss.size() && split.flows[miss.flow] && model.most_misses(miss, 0) > 0) {
        may_miss[miss.flow] = true;
      }
    }
    pattern.law = loss_free;
    pattern.episodes_only = false;
    std::ranges::move(tasks_for(layout, may_miss, pattern), std::back_inserter(all));
  }
  return all;
}

Strata::Strata(Job& job, Design design)
    : job_(&job), model_(&job.model), design_(std::move(design)) {
  BatchSpec steady = free_running(job, design_.by_losses ? Losses::forced_only : Losses::random);
  steady.muted = {muted_in(0)};
  plain_.push_back(std::make_unique<Stream>(job, steady));
  const int last = design_.by_losses ? design_.last_stratum() : 0;
  for (int losses = 1; losses <= last; ++losses) {
    BatchSpec spec = episodes(
        job, {design_.law(), losses, losses == last, design_.rates, model_->loss_sampler()});
    spec.muted.assign(design_.rates.size(), muted_in(plain_.size()));
    spec.muted.push_back(muted_in(0));  // the last fifth is held against the error-free stream
    plain_.push_back(std::make_unique<Stream>(job, spec));
  }
  for (std::size_t plain = 0; plain < plain_.size(); ++plain) {
    most_hits_.push_back(most_hits_in(plain));
  }
  start_splitting();
}

void Strata::start_splitting() {
  split_ = SplitStream::start(*job_, design_.tasks(*model_));
  streams_.clear();
  for (const auto& stream : plain_) {
    streams_.push_back(stream.get());
  }
  for (const SplitStream& split : split_) {
    streams_.push_back(&split.stream());
    split.order_first_round();
  }
}

void Strata::split_again(std::vector<double> depths, double effort) {
  design_.split.depths = std::move(depths);
  design_.split.effort = effort;
  start_splitting();
}

Passes Strata::passes() const {
  Passes sum = 0;
  for (const Stream* stream : streams_) {
    sum += stream->passes();
  }
  return sum;
}

Seconds Strata::cost() const {
  Seconds sum{0};
  for (const Stream* stream : streams_) {
    sum += stream->cost();
  }
  for (const SplitStream& split : split_) {
    sum += split.pilot_cost();
  }
  return sum;
}

void Strata::order_first_round() {
  const Settings& settings = job_->settings;
  double passes = std::max({first_passes, model_->scales.first_round, least_passes(*model_),
                            first_rings * static_cast<double>(job_->warmup)});
  if (settings.passes) {
    const auto all = static_cast<double>(*settings.passes);
    passes = streams_.size() == 1 ? all : std::min(passes, all / 2);
  }
  plain_.front()->order(passes);
  for (std::size_t plain = 1; plain < plain_.size(); ++plain) {
    const double to_meet_the_rarest =
        plain == 1 ? least_passes(*model_) / static_cast<double>(design_.affected_passes) : 0;
    plain_[plain]->order(
        settings.passes ? 1 : std::clamp(to_meet_the_rarest, first_episodes, most_first_episodes));
  }
}

std::vector<Column> Strata::muted_in(std::size_t plain) const {
  std::vector<Column> columns;
  for (const Measures::Miss& miss : model_->measures.all_miss_counts()) {
    if (taken_over(plain) && !design_.split.flows.empty() && design_.split.flows[miss.flow]) {
      columns.push_back(miss.column);
    }
  }
  return columns;
}

/// For each column, the most that one batch of a plain stream can add to it. That is nothing where
/// splitting has taken it over, or where so few losses cannot cause such a miss.
std::vector<double> Strata::most_hits_in(std::size_t plain) const {
  std::vector<double> most(model_->columns, HUGE_VAL);
  const bool counted_losses =
      design_.by_losses ? plain + 1 < plain_.size() : !model_->token_loss.possible();
  for (const Measures::Miss& miss : model_->measures.all_miss_counts()) {
    // A station or a cause has its flow's limit, which comes earlier in the list.
    const MeasureId whole = model_->measures.whole_of(miss.id);
    if (whole != miss.id) {
      most[miss.column] = most[model_->measures.list[whole].numerator.front()];
    } else if (counted_losses) {
      most[miss.column] = model_->most_misses(miss, static_cast<int>(plain));
    }
  }
  for (const auto& [wait, rate, lost] : model_->measures.of_flow) {
    // The drops of a flow without buffers must not keep those of all flows from being rare.
    if (lost && lost->dropped >= model_->measures.targets && !model_->can_flush) {
      most[model_->measures.list[lost->dropped].numerator.front()] = 0;
    }
  }
  for (const Column column : muted_in(plain)) {
    most[column] = 0;
  }
  return most;
}

/// The most that one batch of a plain stream can add to a measure's numerator.
double Strata::most_hits(std::size_t plain, MeasureId id) const {
  double sum = 0;
  for (const Column column : model_->measures.list[id].numerator) {
    sum += most_hits_[plain][column];
  }
  return sum;
}

Stratum Strata::plain_stratum(std::size_t plain, MeasureId id, std::size_t rate) const {
  const Scales& scales = model_->scales;
  if (!design_.by_losses) {
    const double supplied = supplies(plain, id) ? 1 : 0;
    const double passes = std::max(1.0, static_cast<double>(plain_.front()->passes()));
    const double losses = passes * model_->token_loss.value();
    return {
        &plain_.front()->sample(), 1,
        supplied * std::max(scales.queue_burst, std::min(losses, 1.0) * scales.typical_loss.burst),
        supplied * hidden_by_chance(*model_, id, losses) / passes};
  }
  const auto losses = static_cast<int>(plain);
  const EpisodeLaw law(design_.rates[rate], design_.affected_passes);
  return {&plain_[plain]->sample(plain == 0 ? 0 : rate),
          law.rate(losses, plain + 1 == plain_.size()),
          std::min(most_hits(plain, id),
                   std::max(scales.queue_burst, losses * scales.typical_loss.burst))};
}

std::vector<Stratum> Strata::plain_strata(MeasureId id, std::size_t rate) const {
  std::vector<Stratum> strata;
  strata.reserve(plain_.size());
  for (std::size_t plain = 0; plain < plain_.size(); ++plain) {
    strata.push_back(plain_stratum(plain, id, rate));
  }
  return strata;
}

Seconds Strata::pass_time_of(const SplitStream& split) const {
  const auto highest = static_cast<std::size_t>(
      std::ranges::max_element(design_.rates, {}, &Probability::value) - design_.rates.begin());
  double time = 0;
  double passes = 0;
  const std::size_t strata = split.task().law.token_loss().possible() ? plain_.size() : 1;
  for (std::size_t plain = 0; plain < strata; ++plain) {
    const Stratum own = plain_stratum(plain, model_->measures.pass_time, highest);
    const Sample::Means means = own.sample->means(model_->measures.pass_time);
    time += own.weight * means.numerator;
    passes += own.weight * means.denominator;
  }
  return passes > 0 ? Seconds(time / passes) : model_->scales.pass_time;
}

Ratio Strata::estimate(MeasureId id, std::size_t rate, Probability confidence) const {
  std::vector<Stratum> strata = plain_strata(id, rate);
  for (const SplitStream& split : split_) {
    strata.push_back(split.stratum(id, rate, {}, pass_time_of(split), confidence));
  }
  return estimate_ratio(strata, id, model_->measures.list[id], confidence);
}

double Strata::bounded_share(MeasureId id, std::size_t rate) const {
  double frames = 0;
  for (const SplitStream& split : split_) {
    frames += split.bounded_frames(id, rate, pass_time_of(split));
  }
  return frames / estimate(id, rate, job_->settings.confidence).denominator;
}

std::vector<LossShare> Strata::causes(MeasureId id) const {
  const bool all_split = !supplies(0, id);
  if (!model_->measures.list[id].share || !(design_.by_losses || all_split)) {
    return {};
  }
  const Probability confidence = job_->settings.confidence;
  std::vector<LossShare> causes;
  const int last = design_.last_stratum();
  for (int losses = 0; losses <= last; ++losses) {
    std::vector<Stratum> strata = plain_strata(id, 0);
    for (std::size_t plain = 0; plain < plain_.size(); ++plain) {
      strata[plain].denominator_only = !design_.by_losses || static_cast<int>(plain) != losses;
    }
    bool by_splitting = false;
    for (const SplitStream& split : split_) {
      strata.push_back(split.stratum(id, 0, losses, pass_time_of(split), confidence));
      by_splitting = by_splitting || strata.back().weight > 0;
    }
    causes.push_back({losses, losses == last && last > 0, by_splitting,
                      estimate_ratio(strata, id, model_->measures.list[id], confidence).estimate});
  }
  return causes;
}

Finding Strata::finding(MeasureId id) const {
  const Probability confidence = job_->settings.confidence;
  const Ratio own = estimate(id, 0, confidence);
  Finding found{.estimate = own.estimate,
                .for_checks = estimate(id, 0, checking_confidence).estimate,
                .variance_error = own.variance_error};
  if (!model_->token_loss.possible()) {
    found.error_free_for_checks = found.for_checks;
  } else if (design_.by_losses && supplies(0, id)) {
    found.error_free_for_checks =
        estimate_alone(plain_.front()->sample(), id, model_->measures.list[id], checking_confidence,
                       model_->scales.queue_burst);
  }
  if (id < model_->measures.targets && model_->measures.whole_of(id) == id) {
    for (std::size_t rate = 1; rate < design_.rates.size(); ++rate) {
      found.extrapolated.push_back(
          {design_.rates[rate], estimate(id, rate, confidence).estimate, std::nullopt});
    }
    found.causes = causes(id);
  }
  return found;
}

StrataReport Strata::report() const {
  const Stream& single = *plain_[1];
  StrataReport report{
      design_.affected_passes,
      faded(*model_,
            {single.sample(0), single.sample(design_.rates.size()), plain_.front()->sample()},
            design_.law().recurrence(),
            job_->settings.fixes_period() ? job_->settings.precision : 0),
      {}};
  const EpisodeLaw law(model_->token_loss, design_.affected_passes);
  for (std::size_t plain = 0; plain < plain_.size(); ++plain) {
    const bool last = plain + 1 == plain_.size();
    const auto losses = static_cast<int>(plain);
    report.strata.push_back(
        {losses, last, law.rate(losses, last), plain_[plain]->batches(), plain_[plain]->passes()});
  }
  return report;
}

Findings Strata::findings() const {
  Findings found;
  found.passes = passes();
  for (MeasureId id = 0; id < model_->measures.list.size(); ++id) {
    found.measures.push_back(finding(id));
  }
  if (!split_.empty()) {
    found.method = Method::splitting;
    found.splitting = SplittingReport{0, 0};
    for (const SplitStream& split : split_) {
      found.splitting->ensembles += split.stream().units();
      found.splitting->passes += split.stream().passes();
    }
  }
  if (design_.by_losses) {
    found.method = Method::strata;
    found.strata = report();
    found.sound = found.strata->faded;
  } else {
    found.chance_losses =
        static_cast<double>(plain_.front()->passes()) * model_->token_loss.value();
  }
  return found;
}

}  // namespace fddisim
