#include "analysis/estimators/strata.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "analysis/estimators/fade_out.hpp"
#include "analysis/estimators/recipes.hpp"
#include "analysis/estimators/stopping.hpp"

namespace fddisim {
namespace {

/// The first round: enough for every stream to have a variance worth the name.
constexpr double first_passes = 1 << 19;
constexpr double first_episodes = 128;
constexpr double first_rings = 32;

/// With fewer ensembles than this, as when time runs out, their spread proves nothing.
constexpr double fewest_telling_ensembles = least_ensembles / 2;

bool telling(const Stream& ensembles) {
  return static_cast<double>(ensembles.units()) >= fewest_telling_ensembles;
}

bool counts(const Measure& measure, Column column) {
  return std::ranges::find(measure.numerator, column) != measure.numerator.end();
}

}  // namespace

EpisodeLaw Design::law() const {
  return {std::ranges::max(rates, {}, &Probability::value), affected_passes};
}

int Design::last_stratum() const {
  // Enough strata that the last has a negligible share of the episodes, within reason.
  constexpr double negligible = 1e-9;
  const double recurrence = law().recurrence();
  if (recurrence == 0) {
    return 0;
  }
  const double needed = recurrence < 1 ? 1 + std::log(negligible) / std::log(recurrence) : HUGE_VAL;
  return static_cast<int>(std::clamp(std::ceil(needed), 3.0, 6.0));
}

SplittingTask Design::task(const Measures& measures, std::size_t flow) const {
  SplittingTask task{{}, law(), rates, last_stratum()};
  for (std::size_t miss = 0; miss < split.size(); ++miss) {
    if (split[miss] && measures.misses[miss].flow == flow) {
      task.misses.push_back({measures.misses[miss], *split[miss]});
    }
  }
  return task;
}

Strata::Strata(Job& job, Design design)
    : job_(&job), subject_(&job.subject), design_(std::move(design)) {
  Recipe steady = free_running(job, design_.by_losses ? Losses::forced_only : Losses::random);
  steady.muted = {muted_in(0)};
  plain_.push_back(std::make_unique<Stream>(job, steady));
  const int last = design_.by_losses ? design_.last_stratum() : 0;
  for (int losses = 1; losses <= last; ++losses) {
    Recipe recipe = episodes(job, {design_.law(), losses, losses == last, design_.rates,
                                   OutageSampler(subject_->scales.rare_loss.chance)});
    recipe.muted.assign(design_.rates.size(), muted_in(plain_.size()));
    recipe.muted.push_back(muted_in(0));  // the last fifth is held against the error-free stream
    plain_.push_back(std::make_unique<Stream>(job, recipe));
  }
  for (const auto& stream : plain_) {
    streams_.push_back(stream.get());
    most_hits_.push_back(most_hits_in(most_hits_.size()));
  }

  for (std::size_t flow = 0; flow < subject_->measures.of_flow.size(); ++flow) {
    if (SplittingTask task = design_.task(subject_->measures, flow); !task.misses.empty()) {
      const Recipe recipe = ensembles(job, task);
      split_.push_back(
          {std::move(task), std::make_unique<Stream>(job, recipe), recipe.fixed_length});
      streams_.push_back(split_.back().stream.get());
    }
  }
}

int Strata::losses_of(std::size_t plain) const {
  return design_.by_losses ? static_cast<int>(plain) : design_.last_stratum();
}

Passes Strata::passes() const {
  Passes sum = 0;
  for (const Stream* stream : streams_) {
    sum += stream->passes();
  }
  return sum;
}

bool Strata::splitting_has_told() const {
  return std::ranges::all_of(split_, [](const Ensembles& split) { return telling(*split.stream); });
}

void Strata::order_first_round() {
  const Settings& settings = job_->settings;
  double passes = std::max(
      {first_passes, least_passes(*subject_), first_rings * static_cast<double>(job_->warmup)});
  if (settings.passes) {
    const auto all = static_cast<double>(*settings.passes);
    passes = streams_.size() == 1 ? all : std::min(passes, all / 2);
  }
  plain_.front()->order(passes);
  for (std::size_t plain = 1; plain < plain_.size(); ++plain) {
    const double to_meet_the_rarest =
        plain == 1 ? least_passes(*subject_) / static_cast<double>(design_.affected_passes) : 0;
    plain_[plain]->order(settings.passes ? 1 : std::max(first_episodes, to_meet_the_rarest));
  }
  for (const Ensembles& split : split_) {
    split.stream->order(least_ensembles * static_cast<double>(split.length));
  }
}

std::vector<Column> Strata::muted_in(std::size_t plain) const {
  std::vector<Column> columns;
  for (std::size_t miss = 0; miss < design_.split.size(); ++miss) {
    if (design_.split[miss] >= losses_of(plain)) {
      columns.push_back(subject_->measures.misses[miss].column);
    }
  }
  return columns;
}

/// For each column, the most that one batch of a plain stream can add to it. That is nothing where
/// splitting has taken it over, or where so few losses cannot cause such a miss.
std::vector<double> Strata::most_hits_in(std::size_t plain) const {
  std::vector<double> most(subject_->columns, HUGE_VAL);
  const bool counted_losses =
      design_.by_losses ? plain + 1 < plain_.size() : !subject_->token_loss.possible();
  for (const Measures::Miss& miss : subject_->measures.misses) {
    most[miss.column] =
        counted_losses ? subject_->most_misses(miss, static_cast<int>(plain)) : HUGE_VAL;
  }
  for (const Column column : muted_in(plain)) {
    most[column] = 0;
  }
  return most;
}

/// The same for a measure's numerator.
double Strata::most_hits(std::size_t plain, MeasureId id) const {
  double sum = 0;
  for (const Column column : subject_->measures.list[id].numerator) {
    sum += most_hits_[plain][column];
  }
  return sum;
}

Stratum Strata::plain_stratum(std::size_t plain, MeasureId id, std::size_t rate) const {
  const Scales& scales = subject_->scales;
  if (!design_.by_losses) {
    const double supplied = supplies(plain, id) ? 1 : 0;
    const double passes = std::max(1.0, static_cast<double>(plain_.front()->passes()));
    const double losses = passes * subject_->token_loss.value();
    return {
        &plain_.front()->sample(), 1,
        supplied * std::max(scales.queue_burst, std::min(losses, 1.0) * scales.typical_loss.burst),
        supplied * hidden_by_chance(*subject_, id, losses) / passes};
  }
  const int losses = losses_of(plain);
  const EpisodeLaw law(design_.rates[rate], design_.affected_passes);
  return {&plain_[plain]->sample(plain == 0 ? 0 : rate),
          law.rate(losses, plain + 1 == plain_.size()),
          std::min(most_hits(plain, id),
                   std::max(scales.queue_burst, losses * scales.typical_loss.burst))};
}

/// A part of an ensemble stream. It counts only if it supplies the measure for so many losses.
Stratum Strata::split_stratum(const Ensembles& split, MeasureId id, std::size_t part,
                              int losses) const {
  const bool supplied = std::ranges::any_of(split.task.misses, [&](const SplitMiss& own) {
    return own.most_losses >= losses && counts(subject_->measures.list[id], own.miss.column);
  });
  // Without a miss, one more copy from the highest level reached might have been the first.
  const Sample& sample = split.stream->sample(part);
  const bool blind = sample.means(id).numerator == 0;
  return {&sample, supplied ? 1.0 : 0.0,
          blind ? subject_->scales.queue_burst * split.stream->hit_weight() : 0,
          telling(*split.stream) ? 0 : HUGE_VAL};
}

Ratio Strata::estimate(MeasureId id, std::size_t rate, Probability confidence) const {
  std::vector<Stratum> strata;
  for (std::size_t plain = 0; plain < plain_.size(); ++plain) {
    strata.push_back(plain_stratum(plain, id, rate));
  }
  for (const Ensembles& split : split_) {
    strata.push_back(split_stratum(split, id, rate, 0));
  }
  return estimate_ratio(strata, id, subject_->measures.list[id], confidence);
}

std::vector<Cause> Strata::causes(MeasureId id) const {
  const bool all_split = !supplies(0, id);
  if (!subject_->measures.list[id].share || !(design_.by_losses || all_split)) {
    return {};
  }
  std::vector<Cause> causes;
  const int last = design_.last_stratum();
  for (int losses = 0; losses <= last; ++losses) {
    std::vector<Stratum> strata;
    for (std::size_t plain = 0; plain < plain_.size(); ++plain) {
      strata.push_back(plain_stratum(plain, id, 0));
      strata.back().denominator_only = !design_.by_losses || losses_of(plain) != losses;
    }
    bool by_splitting = false;
    for (const Ensembles& split : split_) {
      const std::size_t part = design_.rates.size() + static_cast<std::size_t>(losses);
      strata.push_back(split_stratum(split, id, part, losses));
      by_splitting = by_splitting || strata.back().weight > 0;
    }
    causes.push_back(
        {losses, losses == last && last > 0, by_splitting,
         estimate_ratio(strata, id, subject_->measures.list[id], job_->settings.confidence)
             .estimate});
  }
  return causes;
}

Finding Strata::finding(MeasureId id) const {
  const Probability confidence = job_->settings.confidence;
  const Measure& measure = subject_->measures.list[id];
  Finding found{estimate(id, 0, confidence).estimate,
                estimate(id, 0, checking_confidence).estimate};
  if (!subject_->token_loss.possible()) {
    found.error_free_for_checks = found.for_checks;
  } else if (design_.by_losses && supplies(0, id)) {
    const std::array strata{Stratum{&plain_.front()->sample(), 1, subject_->scales.queue_burst}};
    found.error_free_for_checks = estimate_ratio(strata, id, measure, checking_confidence).estimate;
  }
  if (id < subject_->measures.targets) {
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
      faded(*subject_,
            {single.sample(0), single.sample(design_.rates.size()), plain_.front()->sample()},
            design_.law().recurrence(),
            job_->settings.fixes_period() ? job_->settings.precision : 0),
      {}};
  const EpisodeLaw law(subject_->token_loss, design_.affected_passes);
  for (std::size_t plain = 0; plain < plain_.size(); ++plain) {
    const bool last = plain + 1 == plain_.size();
    report.strata.push_back({losses_of(plain), last, law.rate(losses_of(plain), last),
                             plain_[plain]->batches(), plain_[plain]->passes()});
  }
  return report;
}

Findings Strata::findings() const {
  Findings found;
  found.passes = passes();
  for (MeasureId id = 0; id < subject_->measures.list.size(); ++id) {
    found.measures.push_back(finding(id));
  }
  if (!split_.empty()) {
    found.method = Method::splitting;
    found.splitting = SplittingReport{0, 0};
    for (const Ensembles& split : split_) {
      found.splitting->ensembles += split.stream->units();
      found.splitting->passes += split.stream->passes();
    }
  }
  if (design_.by_losses) {
    found.method = Method::strata;
    found.strata = report();
    found.sound = found.strata->faded;
  } else {
    found.chance_losses =
        static_cast<double>(plain_.front()->passes()) * subject_->token_loss.value();
  }
  return found;
}

}  // namespace fddisim
