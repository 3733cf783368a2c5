#include "analysis/estimators/estimate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>
#include <utility>

#include "analysis/estimators/fade_out.hpp"
#include "analysis/estimators/injection.hpp"
#include "analysis/estimators/refine.hpp"
#include "analysis/estimators/warmup.hpp"

namespace fddisim {
namespace {

/// With more losses than this in an affected period, strata gain little over direct simulation.
constexpr double losses_worth_strata = 0.25;
/// With more than this, episodes hardly ever end.
constexpr double losses_possible_for_strata = 2;
/// Where only waits are asked for, direct simulation meets losses of this chance often enough.
constexpr double common_loss = 1e-6;

Design free_design(const Job& job) {
  const Passes affected = job.settings.affected_passes.value_or(guess_affected_period(job.subject));
  return {false, affected, {job.subject.token_loss}, {}};
}

Findings direct_with_warning(Job& job, std::string warning) {
  Findings found = refine(job, free_design(job), Splitting::as_designed);
  found.warnings.push_back(std::move(warning));
  return found;
}

Findings run_splitting(Job& job) {
  const Measures& measures = job.subject.measures;
  if (measures.misses.empty() && measures.overflows.empty()) {
    return direct_with_warning(
        job, "splitting needs a deadline or a buffer to steer by, so the run was direct");
  }
  Design design = free_design(job);
  design.split = {std::vector(measures.of_flow.size(), true), true};
  return refine(job, design, Splitting::as_designed);
}

/// The study's own rate, and those of the others that strata of this period can serve.
std::vector<Probability> rates_within_reach(const Job& job, Passes affected) {
  std::vector<Probability> rates{job.subject.token_loss};
  for (const Probability rate : job.settings.extrapolate) {
    if (rate.value() * static_cast<double>(affected) <= losses_possible_for_strata) {
      rates.push_back(rate);
    }
  }
  return rates;
}

/// Runs strata with an affected period of at most `most_losses` expected losses. Unless the user
/// has fixed it, the period is doubled for as long as the final fade-out check fails. Returns
/// nothing if no period will do.
std::optional<Findings> run_strata(Job& job, double most_losses) {
  const double limit = std::min(most_losses / job.subject.token_loss.value(),
                                static_cast<double>(most_affected_passes));
  const bool fixed = job.settings.fixes_period();
  const Passes given = job.settings.affected_passes.value_or(0);
  const AffectedPeriod period =
      fixed ? AffectedPeriod{given, true} : find_affected_period(job, limit);
  for (Passes affected = std::max(period.passes, given);
       period.found && static_cast<double>(affected) <= limit; affected *= 2) {
    const Design design{true, affected, rates_within_reach(job, affected), {}};
    if (design.last_stratum() == 0) {
      break;
    }
    Findings found = refine(job, design, Splitting::where_it_pays);
    if (found.strata->faded || fixed || job.spent(0.5)) {
      if (!found.strata->faded) {
        found.warnings.push_back(fade_out_warning(affected));
      }
      return found;
    }
  }
  return {};
}

std::string account_of_splitting(const Findings& found) {
  if (!found.splitting) {
    return "";
  }
  return found.method == Method::strata
             ? "; splitting took over the strata in which misses are too rare to count"
             : "; misses are too rare to count, so splitting took over";
}

Findings run_automatic(Job& job) {
  const double token_loss = job.subject.token_loss.value();
  const bool extrapolates = job.subject.can_lose_token && !job.settings.extrapolate.empty();
  std::optional<Findings> found;
  std::string reason;
  if (token_loss == 0 && !extrapolates) {
    reason = "the ring loses no tokens";
  } else if (job.subject.measures.misses.empty() && job.subject.measures.overflows.empty() &&
             token_loss >= common_loss && !extrapolates) {
    reason = "there is no deadline, and losses are common enough to wait for";
  } else {
    found = run_strata(job, extrapolates ? losses_possible_for_strata : losses_worth_strata);
    reason =
        found ? fmt::format("losses are forced and weighed, with an affected period of {} passes",
                            found->strata->affected_passes)
              : "the next loss is likely before one has faded and a deadline has passed";
  }
  if (!found) {
    found = refine(job, free_design(job), Splitting::where_it_pays);
  }
  found->reason = reason + account_of_splitting(*found);
  return *found;
}

Findings run_method(Job& job) {
  const Method method = job.settings.method;
  if ((method == Method::injection || method == Method::strata) && !job.subject.can_lose_token) {
    return direct_with_warning(
        job, fmt::format("{} forces losses, which needs faults.recovery, so the run was direct",
                         name_of(method)));
  }
  switch (method) {
    case Method::direct:
      return refine(job, free_design(job), Splitting::as_designed);
    case Method::injection:
      return run_injection(job);
    case Method::splitting:
      return run_splitting(job);
    case Method::strata:
      if (std::optional<Findings> found = run_strata(job, losses_possible_for_strata)) {
        return *found;
      }
      return direct_with_warning(
          job,
          "strata need losses that happen, and that fade before the next, so the run was direct");
    case Method::automatic:
      break;
  }
  return run_automatic(job);
}

Findings find_all(Job& job) {
  const Settings& settings = job.settings;
  if (settings.method == Method::injection && settings.affected_passes &&
      cannot_fade(job.subject, *settings.affected_passes)) {
    guess_warmup(job);
  } else {
    find_warmup(job);
  }
  Findings found = run_method(job);
  if (found.measures.front().extrapolated.size() < job.settings.extrapolate.size()) {
    found.warnings.push_back(
        found.strata
            ? "some of estimator.extrapolate were left out: at those rates losses do not fade"
            : fmt::format("estimator.extrapolate was left out: method {} cannot extrapolate",
                          name_of(found.method)));
  }
  if (job.settings.validate && !(found.injection && found.injection->validation)) {
    found.warnings.emplace_back(
        "estimator.validate was left out: it needs method: injection, and time to spare");
  }
  return found;
}

}  // namespace

Findings estimate(Job& job) {
  Findings found;
  std::tuple_cat(std::tie(found), job.state()) = job.workers.remember(job.key, [&] {
    Findings own = find_all(job);
    return std::apply([&](auto... state) { return std::tuple(std::move(own), state...); },
                      job.state());
  });
  return found;
}

}  // namespace fddisim
