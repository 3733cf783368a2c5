#include "analysis/estimators/injection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "analysis/estimators/fade_out.hpp"
#include "analysis/estimators/injection_gain.hpp"
#include "analysis/estimators/loss_pairs.hpp"
#include "analysis/estimators/stopping.hpp"
#include "analysis/sampling/batch_specs.hpp"

namespace fddisim {
namespace {

// The batch counts and the limits on the allocation are those of the published procedure.
constexpr double first_batches = 100;
constexpr double least_round = 1000;
constexpr double least_allocation = 0.1;
constexpr double most_allocation = 0.9;

/// Above this share of affected passes, second losses are too common to ignore.
constexpr double most_affected_weight = 0.1;
/// A pilot run lengthens the affected period no further than this share.
constexpr double longest_pilot_weight = 0.5;
/// The error-free stream gets extra batches while what it may have failed to see is more than this
/// share of the half-width asked for.
constexpr double most_allowance = 0.85;

BatchSpec noting_batches(BatchSpec spec) {
  spec.note_batches = true;
  spec.stride = 1;
  return spec;
}

/// Whether frames may miss without a token loss. False only if tokens do get lost, and a bound
/// rules such misses out.
bool misses_without_losses(const SimulationModel& model) {
  return !model.token_loss.possible() ||
         std::ranges::any_of(model.measures.misses, [&](const Measures::Miss& miss) {
           return model.most_misses(miss, 0) > 0;
         });
}

class Injection {
 public:
  Injection(Job& job, Passes affected_passes)
      : job_(&job),
        model_(&job.model),
        length_(affected_passes),
        error_free_burst_(misses_without_losses(job.model) ? job.model.scales.queue_burst : 0),
        affected_(job, noting_batches(affected_batches(job, length_))),
        error_free_(job, noting_batches(error_free_batches(job, length_))) {}

  Findings run() {
    affected_.order(first_batches);
    error_free_.order(first_batches);
    while (true) {
      Stream::run_round(*job_, std::array{&affected_, &error_free_});
      std::vector<Ratio> targets;
      targets.reserve(model_->measures.targets);
      for (MeasureId id = 0; id < model_->measures.targets; ++id) {
        targets.push_back(estimate(id, model_->token_loss, job_->settings.confidence));
      }
      TargetStatus status(*job_, targets);
      Stop stop = when_to_stop(*job_, status, passes());
      if (stop == Stop::answered &&
          (affected_.cost() + error_free_.cost()) * std::pow(status.shortfall_below_floor, 2) <
              budget_below_floor(*job_)) {
        job_->below_floor = true;
        status = TargetStatus(*job_, std::move(targets));
        stop = Stop::go_on;
      }
      if (stop == Stop::go_on) {
        order_next_round(status);
      } else if (job_->settings.passes || job_->spent() || !order_up_to_the_clamp()) {
        return findings(status.least_precise, stop);
      }
    }
  }

 private:
  [[nodiscard]] std::int64_t batches() const { return affected_.batches() + error_free_.batches(); }
  [[nodiscard]] Passes passes() const { return batches() * length_; }

  [[nodiscard]] double affected_weight(Probability token_loss) const {
    return std::min(1.0, static_cast<double>(length_) * token_loss.value());
  }

  [[nodiscard]] Ratio estimate(MeasureId id, Probability token_loss, Probability confidence) const {
    const double weight = affected_weight(token_loss);
    const auto length = static_cast<double>(length_);
    const double losses = std::max(1.0, static_cast<double>(affected_.batches()));
    const std::array strata{
        Stratum{&affected_.sample(), weight / length, model_->scales.typical_loss.burst,
                hidden_by_chance(*model_, id, losses) / losses},
        Stratum{&error_free_.sample(), (1 - weight) / length, error_free_burst_}};
    return estimate_ratio(strata, id, model_->measures.list[id], confidence);
  }

  [[nodiscard]] Estimate estimate_alone(const Sample& sample, MeasureId id,
                                        Probability confidence) const {
    return fddisim::estimate_alone(sample, id, model_->measures.list[id], confidence,
                                   model_->scales.queue_burst);
  }

  [[nodiscard]] Gain gain(MeasureId id, Probability token_loss) const {
    return injection_gain(affected_.sample().batch_moments(id),
                          error_free_.sample().batch_moments(id), affected_weight(token_loss),
                          job_->settings.confidence);
  }

  void order_next_round(const TargetStatus& status) {
    const Settings& settings = job_->settings;
    const auto so_far = static_cast<double>(batches());
    double more =
        std::max(least_round, next_round(so_far, so_far * status.shortfall * status.shortfall));
    if (settings.passes) {
      const double left =
          static_cast<double>(*settings.passes - passes()) / static_cast<double>(length_);
      more = std::min(std::max(least_round, 3 * so_far), left);
    }
    const Gain best = gain(status.least_precise, model_->token_loss);
    const double allocation =
        std::isnan(best.speedup)
            ? 0.5
            : std::clamp(best.optimal_allocation, least_allocation, most_allocation);
    double affected = std::clamp(
        allocation * (so_far + more) - static_cast<double>(affected_.batches()), 0.0, more);

    const Ratio& target = status.targets[status.least_precise];
    const double excess = target.parts[1].allowance /
                          (most_allowance * status.half_widths_wanted[status.least_precise]);
    if (!settings.passes && excess > 1 && std::isfinite(excess)) {
      // Aim 10 % past the need, so that one more round is seldom needed.
      const double needed = (1.1 * excess - 1) * static_cast<double>(error_free_.batches());
      affected = std::min(affected, std::max(more - needed, least_allocation * more));
    }
    job_->listener.decided(
        "{:.0f} of the next {:.0f} batches are affected, because the variance is least at an "
        "allocation of {:.3f}",
        affected, more, best.optimal_allocation);
    affected_.order(affected);
    error_free_.order(more - affected);
  }

  /// Rounding a round up to whole rings can leave a stream short of its least share. Orders what it
  /// lacks, and tells whether it lacks any.
  bool order_up_to_the_clamp() {
    Stream& lesser = affected_.batches() < error_free_.batches() ? affected_ : error_free_;
    const auto own = static_cast<double>(lesser.batches());
    const double due = (static_cast<double>(batches()) - own) * least_allocation / most_allocation;
    lesser.order(due - own);
    return due > own + 1;
  }

  /// Compares the streams with a sorted direct run of about as many passes. Its affected passes
  /// include second losses, so their miss share may differ from the stream's by about the affected
  /// weight itself.
  [[nodiscard]] Validation validate(MeasureId id) const {
    Stream sorted(*job_, sorted_run(*job_, length_));
    sorted.order(static_cast<double>(passes()));
    Stream::run_round(*job_, std::array{&sorted});
    const auto agree = [&](const Sample& direct, const Sample& stream) {
      constexpr Probability strict{0.999};
      const Estimate one = estimate_alone(direct, id, strict);
      const Estimate other = estimate_alone(stream, id, strict);
      const double slack = 1 + affected_weight(model_->token_loss);
      return one.low <= other.high * slack && other.low <= one.high * slack;
    };
    return {estimate_alone(sorted.sample(0), id, job_->settings.confidence),
            estimate_alone(sorted.sample(1), id, job_->settings.confidence),
            agree(sorted.sample(0), affected_.sample()) &&
                agree(sorted.sample(1), error_free_.sample())};
  }

  [[nodiscard]] InjectionReport report(MeasureId id) const {
    const Probability confidence = job_->settings.confidence;
    const bool validated = job_->settings.validate && !job_->spent();
    return {
        .measure = id,
        .affected_passes = length_,
        .faded = !cannot_fade(*model_, length_) &&
                 faded(*model_, {affected_.sample(0), affected_.sample(1), error_free_.sample()},
                       affected_weight(job_->highest_token_loss()), job_->settings.precision),
        .batches = batches(),
        .allocation = static_cast<double>(affected_.batches()) / static_cast<double>(batches()),
        .gain = gain(id, model_->token_loss),
        .affected = estimate_alone(affected_.sample(0), id, confidence),
        .error_free = estimate_alone(error_free_.sample(), id, confidence),
        .last_fifth = estimate_alone(affected_.sample(1), id, confidence),
        .validation = validated ? std::optional(validate(id)) : std::nullopt};
  }

  [[nodiscard]] Finding finding(MeasureId id) const {
    const Settings& settings = job_->settings;
    const Ratio own = estimate(id, model_->token_loss, settings.confidence);
    Finding found{own.estimate, estimate(id, model_->token_loss, checking_confidence).estimate,
                  estimate_alone(error_free_.sample(), id, checking_confidence)};
    found.variance_error = own.variance_error;
    if (id < model_->measures.targets) {
      for (const Probability rate : settings.extrapolate) {
        found.extrapolated.push_back(
            {rate, estimate(id, rate, settings.confidence).estimate, gain(id, rate)});
      }
    }
    return found;
  }

  [[nodiscard]] bool too_common(Probability token_loss) const {
    return static_cast<double>(length_) * token_loss.value() > most_affected_weight * (1 + 1e-9);
  }

  /// Pairs matter most at the highest rate. Rates that are too common have their own warning, and
  /// so do losses that do not fade.
  [[nodiscard]] std::string pairs_warning(const InjectionReport& report) const {
    Probability highest = model_->token_loss;
    for (const Probability rate : job_->settings.extrapolate) {
      highest = rate.value() > highest.value() && !too_common(rate) ? rate : highest;
    }
    if (!job_->settings.check_pairs || !report.faded || !highest.possible() ||
        too_common(highest)) {
      return "";
    }
    return loss_pairs_warning(*job_, {length_, &affected_.sample(), &error_free_.sample()},
                              highest);
  }

  [[nodiscard]] std::vector<std::string> warnings(const InjectionReport& report) const {
    std::vector<std::string> warnings;
    if (!report.faded) {
      warnings.push_back(fade_out_warning(length_));
    }
    if (const Probability highest = job_->highest_token_loss(); too_common(highest)) {
      const double weight = static_cast<double>(length_) * highest.value();
      warnings.push_back(fmt::format(
          "affected_passes x token_loss is {:.3g} at token_loss {:g}, too large for Injection "
          "Simulation (above {}): it ignores a second loss in the affected period; use method: "
          "auto",
          weight, highest.value(), most_affected_weight));
    }
    if (report.validation && !report.validation->agrees) {
      warnings.emplace_back(
          "the sorted direct run does not match the two streams, as happens when close pairs of "
          "losses cause the misses; use method: auto");
    }
    if (std::string warning = pairs_warning(report); !warning.empty()) {
      warnings.push_back(std::move(warning));
    }
    return warnings;
  }

  [[nodiscard]] Findings findings(MeasureId least_precise, Stop stop) const {
    Findings found;
    found.method = Method::injection;
    found.converged = stop == Stop::converged;
    found.answered = stop != Stop::gave_up;
    found.passes = passes();
    found.chance_losses = static_cast<double>(affected_.batches());
    found.injection = report(least_precise);
    found.sound = found.injection->faded && affected_weight(model_->token_loss) < 1;
    found.warnings = warnings(*found.injection);
    for (MeasureId id = 0; id < model_->measures.list.size(); ++id) {
      found.measures.push_back(finding(id));
    }
    return found;
  }

  Job* job_;
  const SimulationModel* model_;
  Passes length_;
  double error_free_burst_;
  Stream affected_;
  Stream error_free_;
};

}  // namespace

Findings run_injection(Job& job) {
  if (job.settings.affected_passes) {
    return Injection(job, *job.settings.affected_passes).run();
  }
  const double limit = longest_pilot_weight / job.model.token_loss.value();
  return Injection(job, find_affected_period(job, limit).passes).run();
}

}  // namespace fddisim
