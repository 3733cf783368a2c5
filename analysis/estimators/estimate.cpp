#include "analysis/estimators/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <tuple>
#include <utility>

#include "analysis/estimators/fade_out.hpp"
#include "analysis/estimators/injection.hpp"
#include "analysis/estimators/refine.hpp"
#include "analysis/sampling/warmup.hpp"

namespace fddisim {
namespace {

/// With more losses than this in an affected period, strata gain little over direct simulation.
constexpr double losses_worth_strata = 0.25;
/// With more losses than this in an affected period, episodes hardly ever end.
constexpr double losses_possible_for_strata = 2;
/// Where only waits are asked for, direct simulation meets losses of this chance often enough.
constexpr double common_loss = 1e-6;

/// A design whose rings run free, with no forced losses.
Design free_design(const Job& job) {
  const Passes affected = job.settings.affected_passes.value_or(guess_affected_period(job.model));
  return {false, affected, {job.model.token_loss}, {}};
}

Findings run_direct(Job& job) { return refine(job, free_design(job), Splitting::as_designed); }

Findings direct_with_warning(Job& job, std::string_view objection) {
  job.listener.decided("direct simulation, because {}", objection);
  Findings found = run_direct(job);
  found.warnings.push_back(fmt::format("{}, so the run was direct; use method: auto", objection));
  return found;
}

bool has_rare_events(const SimulationModel& model) { return !model.measures.rare_events().empty(); }

Findings run_splitting(Job& job) {
  Design design = free_design(job);
  design.split = {std::vector(job.model.measures.of_flow.size(), true), true};
  return refine(job, design, Splitting::as_designed);
}

/// The study's own loss rate, and the extrapolation rates that strata with this period can serve.
std::vector<Probability> rates_within_reach(const Job& job, Passes affected) {
  std::vector<Probability> rates{job.model.token_loss};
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
  const double limit = std::min(most_losses / job.model.token_loss.value(),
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
    job.listener.decided("strata by the number of losses, with an affected period of {} passes",
                         affected);
    Findings found = refine(job, design, Splitting::where_it_pays);
    if (found.strata->faded || fixed || job.spent(period_search_share)) {
      if (!found.strata->faded) {
        found.warnings.push_back(fade_out_warning(affected));
      }
      return found;
    }
    job.listener.decided("the affected period is doubled, because a loss still showed at its end");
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
  const double token_loss = job.model.token_loss.value();
  const bool extrapolates = job.model.can_lose_token && !job.settings.extrapolate.empty();
  std::optional<Findings> found;
  std::string reason;
  if (token_loss == 0 && !extrapolates) {
    reason = "the ring loses no tokens";
  } else if (!has_rare_events(job.model) && token_loss >= common_loss && !extrapolates) {
    reason = "there is no deadline, and losses are common enough to wait for";
  } else {
    found = run_strata(job, extrapolates ? losses_possible_for_strata : losses_worth_strata);
    reason =
        found ? fmt::format("losses are forced and weighed, with an affected period of {} passes",
                            found->strata->affected_passes)
              : "the next loss is likely before one has faded and a deadline has passed";
  }
  if (!found) {
    job.listener.decided("no losses are forced, because {}", reason);
    found = refine(job, free_design(job), Splitting::where_it_pays);
  }
  found->reason = reason + account_of_splitting(*found);
  return *found;
}

Findings run_named_strata(Job& job) {
  std::optional<Findings> found = run_strata(job, losses_possible_for_strata);
  return found ? *std::move(found)
               : direct_with_warning(
                     job, "strata need losses that happen, and that fade before the next");
}

bool always(const SimulationModel& /*model*/) { return true; }
bool can_lose_token(const SimulationModel& model) { return model.can_lose_token; }

constexpr std::array<Estimator, method_names.size()> all_estimators{{
    {Method::automatic, "chooses among the others", "affected_passes extrapolate", always, "",
     run_automatic},
    {Method::direct, "waits for misses to happen", "", always, "", run_direct},
    {Method::injection, "is the published Injection Simulation",
     "affected_passes extrapolate validate", can_lose_token,
     "injection forces losses, which needs faults.recovery", run_injection},
    {Method::strata, "forces one, two or more token losses and weighs them",
     "affected_passes extrapolate", can_lose_token,
     "strata forces losses, which needs faults.recovery", run_named_strata},
    {Method::splitting, "copies the rings that come near a miss", "affected_passes",
     has_rare_events, "splitting needs a deadline or a buffer to steer by", run_splitting},
}};
static_assert(all_estimators.back().run != nullptr, "each Method needs a row here");

Findings find_all(Job& job) {
  const Settings& settings = job.settings;
  if (settings.method == Method::injection && settings.affected_passes &&
      cannot_fade(job.model, *settings.affected_passes)) {
    guess_warmup(job);
  } else {
    find_warmup(job);
  }
  const Estimator& estimator =
      *std::ranges::find(all_estimators, settings.method, &Estimator::method);
  Findings found = estimator.applies(job.model) ? estimator.run(job)
                                                : direct_with_warning(job, estimator.objection);
  job.listener.decided("{} has ended after {:.3g} passes, because {}", name_of(found.method),
                       static_cast<double>(found.passes),
                       found.converged ? "the precision is reached"
                       : found.answered
                           ? "what lacks precision is below the floor, or has its verdict"
                           : "its budget is spent");
  if (found.measures.front().extrapolated.size() < job.settings.extrapolate.size()) {
    found.warnings.push_back(
        found.strata ? "some of estimator.extrapolate were left out: at those rates losses do not "
                       "fade, so sweep faults.token_loss instead"
                     : fmt::format("estimator.extrapolate was left out: method {} cannot "
                                   "extrapolate; sweep faults.token_loss instead",
                                   name_of(found.method)));
  }
  if (job.settings.validate && !(found.injection && found.injection->validation)) {
    found.warnings.emplace_back(
        "estimator.validate was left out: it needs method: injection, and time to spare");
  }
  return found;
}

}  // namespace

std::span<const Estimator> estimators() { return all_estimators; }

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
