#include "analysis/estimators/stopping.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {

namespace {

/// Direct simulation and Injection Simulation cannot go after a rare overflow, so with a deadline
/// they stop on the misses alone.
bool only_reported(const Job& job, MeasureId id) {
  const Measures& measures = job.model.measures;
  const Method method = job.settings.method;
  return id >= measures.first_overflow && !measures.misses.empty() &&
         (method == Method::direct || method == Method::injection || job.settings.passes);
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
    const double negligible_half_width = half_width_below_floor(floor_of(job, id), estimate.value);
    half_widths_wanted.push_back(
        only_reported(job, id) ? HUGE_VAL
        : std::isnan(estimate.value)
            ? 0
            : std::max({settings.precision * estimate.value, negligible_half_width,
                        settings.ignore_below - estimate.value, settings.slack}));
    if (only_reported(job, id) || estimate.high <= settings.ignore_below ||
        estimate.half_width() < settings.slack) {
      continue;
    }
    const double own = estimate.relative_width() / settings.precision;
    const bool negligible = estimate.high - estimate.value <= negligible_half_width;
    if (!negligible || id < measures.first_overflow) {
      shortfall_below_floor = std::max(shortfall_below_floor, own);
    }
    if (!negligible && own > shortfall) {
      shortfall = own;
      least_precise = at;
    }
  }
}

StopVerdict stopping_verdict(const Job& job, const TargetStatus& status, Passes passes) {
  if (job.listener.on_round) {
    const double growth = job.settings.passes ? static_cast<double>(*job.settings.passes) /
                                                    static_cast<double>(passes)
                                              : status.shortfall * status.shortfall;
    job.listener.on_round({status.targets[status.least_precise].estimate, job.time_left(growth)});
  }
  const auto done = [&](double most_shortfall) {
    if (!job.warm || status.shortfall > most_shortfall) {
      return StopVerdict::gave_up;
    }
    return status.shortfall_below_floor <= most_shortfall ? StopVerdict::converged
                                                          : StopVerdict::negligible;
  };
  if (job.settings.passes) {
    constexpr double near_enough = 0.97;
    if (static_cast<double>(passes) >= near_enough * static_cast<double>(*job.settings.passes)) {
      return done(1 / job.settings.precision);
    }
  } else if (status.shortfall <= 1 && static_cast<double>(passes) >= least_passes(job.model)) {
    return done(1);
  }
  return job.spent() ? StopVerdict::gave_up : StopVerdict::go_on;
}

Seconds budget_below_floor(const Job& job) {
  // The share of max_time to spend where an estimate is neither cheap nor asked for.
  constexpr double usual_share = 0.05;
  const Settings& settings = job.settings;
  if (settings.floor > default_floor || settings.passes || job.spent()) {
    return Seconds{0};
  }
  const bool wanted =
      (job.model.cheap_tails && !job.model.has_phases) || settings.method != Method::automatic;
  return settings.max_time * (wanted ? 1 : usual_share);
}

double next_round(double so_far, double wanted_in_all) {
  return std::clamp(wanted_in_all - so_far, so_far / 8, so_far * 3);
}

double least_passes(const SimulationModel& model) { return 100 * model.scales.rarest; }

}  // namespace fddisim
