#include "analysis/estimators/fade_out.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/sampling/batch_specs.hpp"

namespace fddisim {
namespace {

/// How sure and how large a difference must be to count.
struct Tolerance {
  Probability confidence;
  double affected_weight;
  double precision;
};

/// The final check should hardly ever raise a false alarm. The pilot may: it costs only a doubling.
constexpr Probability final_confidence{1 - 1e-4};
constexpr Probability pilot_confidence{0.98};
/// The shares of a loss's effect that may be left in the last fifth; see `faded`.
constexpr double least_residue = 0.02;
constexpr double most_residue = 0.25;
/// The affected period is this many times the time in which the pilot saw a loss fade. A longer one
/// is safer, and makes every episode cost more.
constexpr double margin = 1.5;
/// See losses_negligible.
constexpr double negligible_weight = 1e-5;

/// Whether a measure in the last fifth differs from the error-free one by more than is tolerated.
bool differs(const Measures& measures, MeasureId id, const FadeEvidence& evidence,
             Tolerance tolerance) {
  const auto estimate = [&](const Sample& sample) {
    return estimate_alone(sample, id, measures.list[id], tolerance.confidence);
  };
  const Estimate late = estimate(evidence.last_fifth);
  const Estimate loss_free = estimate(evidence.error_free);
  const Estimate excess = sum_of(std::array{late, loss_free.negated()});
  const double noise = excess.value > 0 ? excess.value - excess.low : excess.high - excess.value;
  const double disturbance = std::abs(estimate(evidence.affected).value - loss_free.value);
  const double harmless =
      tolerance.precision *
      (loss_free.value / std::max(tolerance.affected_weight, 1e-300) + disturbance);
  const double allowed =
      std::max(least_residue * disturbance, std::min(harmless, most_residue * disturbance));
  constexpr double rounding = 1e-6;
  return std::abs(excess.value) > noise + allowed + rounding * loss_free.value;
}

/// Whether misses are so common without a loss that it would not matter if every frame missed for a
/// hundred affected periods after each.
bool losses_negligible(const Measures& measures, const Sample& error_free, double affected_weight) {
  return !measures.misses.empty() &&
         std::ranges::all_of(measures.misses, [&](const Measures::Miss& miss) {
           const auto [misses, frames] = error_free.means(miss.id);
           return affected_weight * frames < negligible_weight * misses;
         });
}

bool faded_within(const SimulationModel& model, const FadeEvidence& evidence, Tolerance tolerance) {
  const auto lingers = [&](MeasureId id) {
    return differs(model.measures, id, evidence, tolerance);
  };
  return losses_negligible(model.measures, evidence.error_free, tolerance.affected_weight) ||
         (std::ranges::none_of(model.backlog_waits, lingers) &&
          std::ranges::none_of(model.measures.all_misses, lingers));
}

bool fades_in_pilot(Job& job, Passes affected) {
  // The nominal cost of a pilot. The limits on its batches keep it from being too noisy or too
  // slow.
  constexpr Seconds effort{0.002};
  const double batches =
      std::clamp(effort / (static_cast<double>(affected) * job.model.costs.pass), 256.0, 8192.0);
  Stream with_loss(job, affected_batches(job, affected));
  Stream without(job, error_free_batches(job, affected));
  with_loss.order(batches);
  without.order(batches / 2);
  Stream::run_round(job, std::array{&with_loss, &without});
  const double token_loss = job.highest_token_loss().value();
  return faded_within(job.model, {with_loss.sample(0), with_loss.sample(1), without.sample()},
                      {pilot_confidence, token_loss * static_cast<double>(affected), 0});
}

/// Rounds up to five whole rotations, so that the last fifth visits all stations alike.
Passes whole_fifths(const SimulationModel& model, double passes) {
  const Passes fifths = Passes{5} * model.stations;
  const double capped = std::min(passes, static_cast<double>(most_affected_passes));
  return fifths *
         std::max<Passes>(1, std::llround(std::ceil(capped / static_cast<double>(fifths))));
}

double fade_guess(const SimulationModel& model) {
  return model.scales.drain + 2 * model.scales.relaxation;
}

/// The affected period, in passes, for a loss that fades in `fade` passes.
double with_margin(const SimulationModel& model, double fade) {
  Ticks deadline{0};
  for (const Measures::Miss& miss : model.measures.misses) {
    deadline = std::max(deadline, miss.deadline);
  }
  // A late frame counts when it is sent, which is up to a deadline after the loss, and at the
  // latest when the backlog has gone.
  constexpr double longest_backlog = 4;
  // A streak counts at its last miss.
  return margin * fade + model.scales.streak +
         std::min(deadline / model.scales.pass_time, longest_backlog * fade);
}

}  // namespace

bool faded(const SimulationModel& model, const FadeEvidence& evidence, double affected_weight,
           double precision) {
  return faded_within(model, evidence, {final_confidence, affected_weight, precision});
}

bool cannot_fade(const SimulationModel& model, Passes affected) {
  const auto passes = static_cast<double>(affected);
  return passes * model.token_loss.value() >= negligible_weight &&
         !model.stable_with(Probability(1 / passes));
}

std::string fade_out_warning(Passes affected) {
  return fmt::format(
      "the fade-out check failed: a loss is still felt at the end of the {} affected passes, so "
      "the estimate is biased; lengthen estimator.affected_passes or use method: direct",
      affected);
}

AffectedPeriod find_affected_period(Job& job, double limit) {
  const SimulationModel& model = job.model;
  const double most = std::min(limit, static_cast<double>(most_affected_passes));
  double fade = fade_guess(model);
  while (with_margin(model, fade) <= most) {
    if (job.spent(period_search_share) || fades_in_pilot(job, whole_fifths(model, fade))) {
      return {whole_fifths(model, with_margin(model, fade)), true};
    }
    job.listener.decided(
        "a longer affected period is tried, because a loss still showed after {} passes of a pilot "
        "run",
        whole_fifths(model, fade));
    fade *= 2;
  }
  return {whole_fifths(model, most), false};
}

Passes guess_affected_period(const SimulationModel& model) {
  return whole_fifths(model, with_margin(model, fade_guess(model)));
}

}  // namespace fddisim
