#include "analysis/study/run_point.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/estimators/estimate.hpp"
#include "analysis/study/cross_checks.hpp"
#include "analysis/study/target_search.hpp"
#include "analysis/study/timed_token_subject.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// The deadline that labels all flows together: the one that they share, or else the study's.
std::optional<Ticks> common_deadline(const Point& point, std::size_t index) {
  const auto nth = [&](const std::vector<Ticks>& list) {
    return list[std::min(index, list.size() - 1)];
  };
  std::optional<Ticks> common;
  for (const Flow& flow : flows_of(point.ring)) {
    if (flow.deadlines.empty()) {
      continue;
    }
    if (common && *common != nth(flow.deadlines)) {
      return point.deadlines.empty() ? std::nullopt : std::optional(nth(point.deadlines));
    }
    common = nth(flow.deadlines);
  }
  return common;
}

void gather_misses(const Point& point, const Measures& measures, const Findings& found,
                   Outcome& outcome) {
  const auto add = [&](std::string_view flow, std::optional<Ticks> deadline, MeasureId id) {
    if (found.injection && found.injection->measure == id && !outcome.injection_miss) {
      outcome.injection_miss = outcome.misses.size();
    }
    outcome.misses.push_back({std::string(flow), deadline, found.measures[id]});
  };
  for (std::size_t index = 0; index < measures.all_misses.size(); ++index) {
    add(all_flows, common_deadline(point, index), measures.all_misses[index]);
  }
  for (const Measures::Miss& miss :
       point.flows_apart ? measures.misses : std::vector<Measures::Miss>{}) {
    add(flows_of(point.ring)[miss.flow].name, miss.deadline, miss.id);
  }
}

Estimate least_precise(const Job& job, const Findings& found) {
  Estimate worst = found.measures.front().estimate;
  const auto consider = [&](const Estimate& other) {
    if (other.high > job.settings.floor && other.relative_width() > worst.relative_width()) {
      worst = other;
    }
  };
  for (MeasureId id = 0; id < job.subject.measures.targets; ++id) {
    consider(found.measures[id].estimate);
    for (const Extrapolation& other : found.measures[id].extrapolated) {
      if (found.strata) {
        consider(other.estimate);
      }
    }
  }
  return worst;
}

std::optional<LostFrames> lost_frames(std::optional<Measures::Lost> ids, const Findings& found) {
  if (!ids) {
    return {};
  }
  return LostFrames{found.measures[ids->dropped].estimate, found.measures[ids->destroyed].estimate};
}

Outcome outcome_of(const Point& point, const Job& job, const Findings& found) {
  const Measures& measures = job.subject.measures;
  Outcome outcome;
  outcome.method = found.method;
  outcome.reason = found.reason;
  outcome.engine = engine_for(point.ring, point.settings.engine);
  outcome.passes = found.passes;
  outcome.overhead_passes = job.simulated - found.passes;
  outcome.warmup = job.warmup;
  gather_misses(point, measures, found, outcome);
  outcome.mean_wait = found.measures[measures.mean_wait];
  outcome.utilisation = found.measures[measures.utilisation].estimate;
  outcome.utilisation.high = std::min(outcome.utilisation.high, 1.0);
  outcome.rotation = found.measures[measures.pass_time].estimate.scaled(job.subject.stations);
  for (std::size_t flow = 0; flow < measures.of_flow.size() && point.flows_apart; ++flow) {
    const auto [wait, rate, lost] = measures.of_flow[flow];
    outcome.flows.push_back({flows_of(point.ring)[flow].name, found.measures[wait].estimate,
                             found.measures[rate].estimate, lost_frames(lost, found)});
  }
  outcome.lost = lost_frames(measures.lost, found);
  if (const auto* timed = std::get_if<TimedTokenRing>(&point.ring)) {
    outcome.mac = mac_outcome(*timed, measures, found, job.peaks);
  }
  outcome.least_precise = least_precise(job, found);
  outcome.injection = found.injection;
  outcome.strata = found.strata;
  outcome.splitting = found.splitting;
  if (job.warm) {
    outcome.checks = cross_checks(point.ring, job, found);
  }
  return outcome;
}

/// Why a run that got past its warm-up did not converge.
std::string shortfall_text(const Job& job, const Outcome& outcome) {
  const double width = outcome.least_precise.relative_width();
  if (!job.spent()) {
    return "estimator.passes is too small for a useful interval";
  }
  if (job.settings.passes || width <= job.settings.precision || std::isinf(width)) {
    return fmt::format("estimator.max_time ran out after {:.3g} passes, before the run was done",
                       static_cast<double>(outcome.passes));
  }
  return fmt::format("estimator.max_time ran out at a precision of {}, short of {}",
                     percent_text(width), percent_text(job.settings.precision));
}

void add_warnings(const Job& job, const Outcome& outcome, PointResult& result) {
  std::vector<std::string>& warnings = result.warnings;
  if (!job.warm) {
    warnings.emplace_back(
        "time ran out before the queues had settled, so waits and misses may be far too low; raise "
        "estimator.max_time");
  } else if (!result.converged) {
    warnings.push_back(shortfall_text(job, outcome));
  }
  for (const auto& [flow, deadline, finding] : outcome.misses) {
    const Estimate& miss = finding.estimate;
    if (miss.value == 0 && miss.high > job.settings.floor && miss.high < 1) {
      warnings.push_back(
          fmt::format("no miss was seen (flow {}{}), so there is only an upper bound: {:.2e}", flow,
                      deadline ? ", deadline " + duration_text(*deadline) : "", miss.high));
    }
  }
  for (const Check& check : outcome.checks) {
    if (!check.agrees) {
      warnings.push_back(
          fmt::format("cross-check failed: the {} is {:.6g}, but the run gave {:.6g}", check.name,
                      check.expected, check.simulated));
    }
  }
}

/// `clock` is the one that the point's max_time runs on.
void simulate(const Point& point, StreamKey key, const Runner& runner, const Stopwatch& clock,
              PointResult& result) {
  const Subject subject = subject_of(point.ring, point.settings.engine);
  Job job{subject, point.settings, runner.workers, runner.on_round, key, clock};
  const Findings found = estimate(job);
  result.converged = found.converged;
  result.warnings.insert(result.warnings.end(), found.warnings.begin(), found.warnings.end());
  result.outcome = outcome_of(point, job, found);
  add_warnings(job, *result.outcome, result);
}

}  // namespace

std::string overload_text(const Capacity& capacity) {
  return fmt::format(
      "the ring is overloaded: the queue of station {} grows without end. It is offered a load of "
      "{:.4g} and could carry less than {:.4g}; the whole ring is offered {:.4g} and could carry "
      "less than {:.4g}",
      capacity.station + 1, capacity.station_offered, capacity.station_limit(), capacity.offered,
      capacity.limit);
}

PointResult run_point(const Point& point, std::size_t index, const Runner& runner) {
  const Stopwatch clock;
  PointResult result;
  result.parameters = point.parameters;
  result.token_loss = loss_chance(point.ring);
  result.confidence = point.settings.confidence;
  result.ttrt = point.ttrt;
  result.capacity = capacity_of(point.ring);
  result.warnings = warnings_of(point.ring);
  const StreamKey key = StreamKey(point.seed) / index;
  if (!result.capacity.stable()) {
    result.warnings.push_back(overload_text(result.capacity));
  } else if (point.target) {
    std::size_t stage = 0;
    result = search_target(point, [&](const Point& trial) {
      PointResult attempt = result;
      simulate(trial, key / stage++, runner, clock, attempt);
      return attempt;
    });
  } else {
    simulate(point, key, runner, clock, result);
  }
  result.seconds = clock.elapsed();
  return result;
}

}  // namespace fddisim
