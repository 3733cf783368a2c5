#include "analysis/estimators/stopping.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {

double arm_wanted(const Settings& settings, double value) {
  return std::isnan(value)
             ? 0
             : std::max({settings.precision * value, settings.floor - value, settings.slack});
}

Standing::Standing(const Job& job, std::vector<Ratio> estimates) : targets(std::move(estimates)) {
  for (std::size_t id = 0; id < targets.size(); ++id) {
    const Estimate& estimate = targets[id].estimate;
    const double own = estimate.high <= job.settings.floor || estimate.arm() < job.settings.slack
                           ? 0
                           : estimate.relative_width() / job.settings.precision;
    if (own > shortfall) {
      shortfall = own;
      least_precise = id;
    }
  }
}

Verdict judge(const Job& job, const Standing& standing, Passes passes) {
  if (job.on_round) {
    const double growth = job.settings.passes ? static_cast<double>(*job.settings.passes) /
                                                    static_cast<double>(passes)
                                              : standing.shortfall * standing.shortfall;
    job.on_round({standing.targets[standing.least_precise].estimate, job.time_left(growth)});
  }
  const auto done = [&](bool good) {
    return good && job.warm ? Verdict::converged : Verdict::gave_up;
  };
  if (job.settings.passes) {
    constexpr double near_enough = 0.97;
    if (static_cast<double>(passes) >= near_enough * static_cast<double>(*job.settings.passes)) {
      return done(standing.shortfall * job.settings.precision <= 1);
    }
  } else if (standing.shortfall <= 1 && static_cast<double>(passes) >= least_passes(job.subject)) {
    return done(true);
  }
  return job.spent() ? Verdict::gave_up : Verdict::go_on;
}

double next_round(double so_far, double wanted_in_all) {
  return std::clamp(wanted_in_all - so_far, so_far / 8, so_far * 3);
}

double least_passes(const Subject& subject) { return 100 * subject.scales.rarest; }

}  // namespace fddisim
