#include "analysis/estimators/stopping.hpp"
#include "analysis/statistics/verdict.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {

namespace {

/// The share of max_time to spend on precision that is welcome, but that an answer does not need.
constexpr double side_share = 0.05;

/// Whether a run leaves a target at whatever precision it happens to get. `at` is its place among
/// the targets of all rates.
bool only_reported(const Job& job, std::size_t at) {
  const Measures& measures = job.model.measures;
  const Settings& settings = job.settings;
  const MeasureId id = at % measures.targets;
  if ((at != id && measures.whole_of(id) != id) ||
      (settings.until_verdict && !measures.needed_beside_verdicts(id))) {
    return true;
  }
  // Direct simulation and Injection Simulation cannot go after a rare overflow, so with a deadline
  // they stop on the misses alone.
  return id >= measures.first_overflow && !measures.misses.empty() &&
         !measures.requirements.contains(id) &&
         (settings.method == Method::direct || settings.method == Method::injection ||
          settings.passes);
}

/// What a share with a requirement lacks of its verdict.
struct VerdictGap {
  double half_width_wanted;
  /// Its half-width over that.
  double shortfall;
};

VerdictGap gap_to_verdict(const Job& job, const Estimate& share, Probability requirement) {
  const VerdictRule& rule = *job.settings.until_verdict;
  // Splitting gives no upper limit until it has enough hits, and its lower one is unsure till then.
  if (std::isnan(share.value) || (share.high >= 1 && share.value < 0.01)) {
    return {std::isnan(share.value) ? 0 : requirement.value(), HUGE_VAL};
  }
  const bool above = share.value > requirement.value();
  const double line = requirement.value() * (above ? rule.above : 1 / rule.below);
  const double wanted =
      above == (share.value > line)
          ? half_width_for_verdict(share.value, line,
                                   widening_at_look(job.settings.confidence, job.rounds))
          : 0;
  const double facing = above ? share.value - share.low : share.high - share.value;
  return {
      std::max(wanted, rule.precision * share.value),
      std::min(wanted > 0 ? facing / wanted : HUGE_VAL, share.relative_width() / rule.precision)};
}

}  // namespace

double floor_of(const Job& job, MeasureId id) {
  const Measures& measures = job.model.measures;
  return measures.list[id].share && (!job.below_floor || id >= measures.first_overflow)
             ? job.settings.floor
             : 0;
}

TargetStatus::TargetStatus(const Job& job, std::vector<Ratio> estimates)
    : targets(std::move(estimates)) {
  const Settings& settings = job.settings;
  const Measures& measures = job.model.measures;
  for (std::size_t at = 0; at < targets.size(); ++at) {
    const MeasureId id = at % measures.targets;
    const Estimate& estimate = targets[at].estimate;
    if (only_reported(job, at)) {
      half_widths_wanted.push_back(HUGE_VAL);
      continue;
    }
    const double negligible_half_width = half_width_below_floor(floor_of(job, id), estimate.value);
    const MeasureId whole = measures.whole_of(id);
    const double ignore_below = std::max(
        settings.ignore_below, whole != id ? targets[whole].estimate.low / rarer_station : 0);
    const double leeway =
        whole != id && job.cost > side_share * settings.max_time ? rougher_station : 1;
    double wanted = leeway * settings.precision * estimate.value;
    const double imprecision = estimate.relative_width() / settings.precision;
    double own = imprecision / leeway;
    if (const auto requirement = measures.requirements.find(at);
        settings.until_verdict && requirement != measures.requirements.end()) {
      const VerdictGap gap = gap_to_verdict(job, estimate, requirement->second);
      wanted = gap.half_width_wanted;
      own = gap.shortfall;
    }
    half_widths_wanted.push_back(std::isnan(estimate.value)
                                     ? 0
                                     : std::max({wanted, negligible_half_width,
                                                 ignore_below - estimate.value, settings.slack}));
    if (estimate.high <= ignore_below || estimate.half_width() < settings.slack) {
      continue;
    }
    const bool negligible = estimate.high - estimate.value <= negligible_half_width;
    if (!negligible || id < measures.first_overflow) {
      shortfall_below_floor = std::max(shortfall_below_floor, imprecision);
    }
    if (!negligible) {
      shortfall_of_answer = std::max(shortfall_of_answer, std::min(own, imprecision));
      least_precise = own > shortfall ? at : least_precise;
      shortfall = std::max(shortfall, own);
    }
  }
}

Stop when_to_stop(const Job& job, const TargetStatus& status, Passes passes) {
  if (job.listener.on_round) {
    const double growth = job.settings.passes ? static_cast<double>(*job.settings.passes) /
                                                    static_cast<double>(passes)
                                              : status.shortfall * status.shortfall;
    job.listener.on_round({status.targets[status.least_precise].estimate, job.time_left(growth)});
  }
  const auto done = [&](double most_shortfall) {
    if (!job.warm || status.shortfall_of_answer > most_shortfall) {
      return Stop::gave_up;
    }
    return status.shortfall_below_floor <= most_shortfall ? Stop::converged : Stop::answered;
  };
  if (job.settings.passes) {
    constexpr double near_enough = 0.97;
    if (static_cast<double>(passes) >= near_enough * static_cast<double>(*job.settings.passes)) {
      return done(1 / job.settings.precision);
    }
  } else if ((status.shortfall <= 1 || job.spent()) &&
             static_cast<double>(passes) >= least_passes(job.model)) {
    return done(1);
  }
  return job.spent() ? Stop::gave_up : Stop::go_on;
}

Seconds budget_below_floor(const Job& job) {
  const Settings& settings = job.settings;
  if (settings.floor > default_floor || settings.passes || settings.until_verdict || job.spent()) {
    return Seconds{0};
  }
  const bool wanted =
      (job.model.cheap_tails && !job.model.has_phases) || settings.method != Method::automatic;
  return settings.max_time * (wanted ? 1 : side_share);
}

double next_round(double so_far, double wanted_in_all) {
  return std::clamp(wanted_in_all - so_far, so_far / 8, so_far * 3);
}

double least_passes(const SimulationModel& model) { return 100 * model.scales.rarest; }

}  // namespace fddisim
