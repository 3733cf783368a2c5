#include "analysis/estimators/fade_out.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/estimators/recipes.hpp"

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
constexpr double least_residue = 0.02;
constexpr double most_residue = 0.25;
constexpr double margin = 1.5;
/// See losses_negligible.
constexpr double negligible_weight = 1e-5;

bool differs(const Measures& measures, MeasureId id, const FadeEvidence& evidence,
             Tolerance tolerance) {
  const auto estimate = [&](const Sample& sample) {
    const std::array strata{Stratum{&sample, 1}};
    return estimate_ratio(strata, id, measures.list[id], tolerance.confidence).estimate;
  };
  const Estimate late = estimate(evidence.last_fifth);
  const Estimate calm = estimate(evidence.error_free);
  const double excess = late.value - calm.value;
  const double doubt = excess > 0 ? std::hypot(late.value - late.low, calm.high - calm.value)
                                  : std::hypot(late.high - late.value, calm.value - calm.low);
  const double disturbance = std::abs(estimate(evidence.affected).value - calm.value);
  const double harmless = tolerance.precision *
                          (calm.value / std::max(tolerance.affected_weight, 1e-300) + disturbance);
  const double allowed =
      std::max(least_residue * disturbance, std::min(harmless, most_residue * disturbance));
  constexpr double rounding = 1e-6;
  return std::abs(excess) > doubt + allowed + rounding * calm.value;
}

/// Misses are so common without a loss that it would not matter if every frame missed for a hundred
/// affected periods after each.
bool losses_negligible(const Measures& measures, const Sample& error_free, double affected_weight) {
  return !measures.misses.empty() &&
         std::ranges::all_of(measures.misses, [&](const Measures::Miss& miss) {
           const auto [misses, frames] = error_free.means(miss.id);
           return affected_weight * frames < negligible_weight * misses;
         });
}

bool faded_within(const Subject& subject, const FadeEvidence& evidence, Tolerance tolerance) {
  const auto lingers = [&](MeasureId id) {
    return differs(subject.measures, id, evidence, tolerance);
  };
  return losses_negligible(subject.measures, evidence.error_free, tolerance.affected_weight) ||
         (std::ranges::none_of(subject.backlog_waits, lingers) &&
          std::ranges::none_of(subject.measures.all_misses, lingers));
}

bool fades_in_pilot(Job& job, Passes affected) {
  constexpr Seconds effort{0.002};
  const double batches =
      std::clamp(effort / (static_cast<double>(affected) * job.subject.costs.pass), 256.0, 8192.0);
  Stream with_loss(job, affected_batches(job, affected));
  Stream without(job, error_free_batches(job, affected));
  with_loss.order(batches);
  without.order(batches / 2);
  Stream::run_round(job, std::array{&with_loss, &without});
  double token_loss = job.subject.token_loss.value();
  for (const Probability other : job.settings.extrapolate) {
    token_loss = std::max(token_loss, other.value());
  }
  return faded_within(job.subject, {with_loss.sample(0), with_loss.sample(1), without.sample()},
                      {pilot_confidence, token_loss * static_cast<double>(affected), 0});
}

/// Rounds up to five whole rotations, so that the last fifth visits all stations alike.
Passes whole_fifths(const Subject& subject, double passes) {
  const Passes fifths = Passes{5} * subject.stations;
  const double capped = std::min(passes, static_cast<double>(most_affected_passes));
  return fifths *
         std::max<Passes>(1, std::llround(std::ceil(capped / static_cast<double>(fifths))));
}

double fade_guess(const Subject& subject) {
  return subject.scales.drain + 2 * subject.scales.relaxation;
}

double with_margin(const Subject& subject, double fade) {
  Ticks deadline{0};
  for (const Measures::Miss& miss : subject.measures.misses) {
    deadline = std::max(deadline, miss.deadline);
  }
  // A late frame counts when it is sent, which is up to a deadline after the loss, and at the
  // latest when the backlog has gone.
  constexpr double longest_backlog = 4;
  return margin * fade + std::min(deadline / subject.scales.pass_time, longest_backlog * fade);
}

}  // namespace

bool faded(const Subject& subject, const FadeEvidence& evidence, double affected_weight,
           double precision) {
  return faded_within(subject, evidence, {final_confidence, affected_weight, precision});
}

bool cannot_fade(const Subject& subject, Passes affected) {
  const auto passes = static_cast<double>(affected);
  return passes * subject.token_loss.value() >= negligible_weight &&
         !subject.stable_with(Probability(1 / passes));
}

std::string fade_out_warning(Passes affected) {
  return fmt::format(
      "the fade-out check failed: a loss is still felt at the end of the {} affected passes, so "
      "the estimate is biased; lengthen estimator.affected_passes or use method: direct",
      affected);
}

AffectedPeriod find_affected_period(Job& job, double limit) {
  const Subject& subject = job.subject;
  const double most = std::min(limit, static_cast<double>(most_affected_passes));
  double fade = fade_guess(subject);
  while (with_margin(subject, fade) <= most) {
    if (job.spent(0.5) || fades_in_pilot(job, whole_fifths(subject, fade))) {
      return {whole_fifths(subject, with_margin(subject, fade)), true};
    }
    fade *= 2;
  }
  return {whole_fifths(subject, most), false};
}

Passes guess_affected_period(const Subject& subject) {
  return whole_fifths(subject, with_margin(subject, fade_guess(subject)));
}

}  // namespace fddisim
