#include "analysis/study/simulation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "analysis/estimators/estimate.hpp"
#include "analysis/estimators/stopping.hpp"
#include "analysis/study/frame_rates.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// The deadline that labels all flows together: the one that they share, or else the study's.
std::optional<Ticks> common_deadline(const Point& point, std::size_t index) {
  const auto nth = [&](const std::vector<Ticks>& list) {
    return list[std::min(index, list.size() - 1)];
  };
  std::optional<Ticks> common;
  for (const Flow& flow : point.ring->flows()) {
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
    for (const auto& [part, whole, cause] : measures.causes) {
      if (whole == id) {
        outcome.misses.back().by_cause.push_back({cause, found.measures[part].estimate});
      }
    }
  };
  for (std::size_t index = 0; index < measures.all_misses.size(); ++index) {
    add(all_flows, common_deadline(point, index), measures.all_misses[index]);
  }
  for (const Measures::Miss& miss :
       point.flows_apart ? measures.misses : std::vector<Measures::Miss>{}) {
    add(point.ring->flows()[miss.flow].name, miss.deadline, miss.id);
  }
  const std::size_t first_of_flows = outcome.misses.size() - measures.misses.size();
  for (const auto& [miss, station, of_flow] : measures.stations) {
    outcome.misses[first_of_flows + of_flow].stations.push_back(
        {station, found.measures[miss.id].estimate});
  }
}

Estimate least_precise(const Job& job, const Findings& found) {
  Estimate worst = found.measures.front().estimate;
  const auto consider = [&](const Estimate& other) {
    if (other.high > job.settings.ignore_below && other.relative_width() > worst.relative_width()) {
      worst = other;
    }
  };
  for (MeasureId id = 0; id < job.model.measures.targets; ++id) {
    if (job.model.measures.whole_of(id) == id) {
      consider(found.measures[id].estimate);
    }
    for (const Extrapolation& other : found.measures[id].extrapolated) {
      if (found.strata) {
        consider(other.estimate);
      }
    }
  }
  return worst;
}

std::optional<LostFrames> lost_frames(const Measures& measures, std::optional<Measures::Lost> ids,
                                      const Findings& found) {
  if (!ids) {
    return {};
  }
  return LostFrames{found.measures[ids->dropped].estimate, found.measures[ids->destroyed].estimate,
                    ids->dropped < measures.targets};
}

Outcome outcome_of(const Point& point, const Job& job, const Findings& found) {
  const Measures& measures = job.model.measures;
  Outcome outcome;
  outcome.method = found.method;
  outcome.reason = found.reason;
  outcome.engine = point.ring->engine_for(point.settings.engine);
  outcome.passes = found.passes;
  outcome.overhead_passes = job.simulated - found.passes;
  outcome.warmup = job.warmup;
  gather_misses(point, measures, found, outcome);
  outcome.mean_wait = found.measures[measures.mean_wait];
  outcome.utilisation = found.measures[measures.utilisation].estimate;
  outcome.utilisation.high = std::min(outcome.utilisation.high, 1.0);
  outcome.rotation = measures.rotation
                         ? found.measures[*measures.rotation].estimate
                         : found.measures[measures.pass_time].estimate.scaled(job.model.stations);
  for (std::size_t flow = 0; flow < measures.of_flow.size() && point.flows_apart; ++flow) {
    const auto [wait, rate, lost] = measures.of_flow[flow];
    outcome.flows.push_back({point.ring->flows()[flow].name, found.measures[wait].estimate,
                             found.measures[rate].estimate, lost_frames(measures, lost, found)});
  }
  outcome.lost = lost_frames(measures, measures.lost, found);
  for (const auto& [name, id] : measures.own) {
    outcome.own.estimates.push_back({name, found.measures[id].estimate});
  }
  outcome.own.longest = job.peaks;
  outcome.least_precise = least_precise(job, found);
  outcome.injection = found.injection;
  outcome.strata = found.strata;
  outcome.splitting = found.splitting;
  return outcome;
}

struct Attempt {
  Simulation run;
  /// The largest share of a flow's frames that stayed in the queues, if that is significant.
  double missing = 0;
};

Attempt attempt(const Point& point, Job& job) {
  const Findings found = estimate(job);
  Simulation run{outcome_of(point, job, found),
                 found.converged,
                 found.answered,
                 job.warm,
                 found.warnings,
                 false,
                 found.measures};
  if (!job.warm) {
    return {run};
  }
  const std::vector<Check> rates = check_frame_rates(point.ring->flows(), job.model, found);
  run.outcome.checks = cross_checks(*point.ring, job, found);
  run.outcome.checks.insert(run.outcome.checks.end(), rates.begin(), rates.end());
  return {run, missing_share(rates)};
}

/// A queue that grows has no long-run figures, however narrow their intervals are.
Simulation marked_as_growing(Attempt last) {
  Simulation& run = last.run;
  run.converged = run.answered = false;
  run.warm = false;
  run.growing = true;
  run.warnings.push_back(fmt::format(
      "the queues keep growing: {} of a flow's frames were neither sent nor dropped. The ring "
      "seems to be overloaded, so waits and misses may be far too low; lower the load or the "
      "chance of faults",
      percent_text(last.missing)));
  return std::move(run);
}

}  // namespace

// Frames also go missing while the queues of a stable ring are still filling. A longer warm-up
// tells the two apart: it shrinks that share, and does nothing for a queue that grows without end.
Simulation simulate(const Point& point, Job& job) {
  Attempt last = attempt(point, job);
  for (bool shrinking = true; last.missing > 0 && shrinking && !job.spent();) {
    job.listener.decided(
        "the run is repeated with a longer warm-up, because {} of a flow's frames stayed in the "
        "queues",
        percent_text(last.missing));
    job.key = job.new_stream();
    job.used_before = job.clock.elapsed();
    Attempt next = attempt(point, job);
    if (!next.run.warm || (job.spent() && next.missing == 0 && !next.run.answered)) {
      break;  // time ran out before it could tell
    }
    shrinking = next.missing < last.missing / 2;
    last = std::move(next);
  }
  return last.missing > 0 ? marked_as_growing(std::move(last)) : std::move(last.run);
}

std::vector<Check> cross_checks(const RingModel& ring, const Job& job, const Findings& found) {
  // A shorter run may not have met enough of the rarest frames for its intervals to hold.
  constexpr double least_runs = 10;
  Checklist list(job.model);
  if (static_cast<double>(found.passes) >= least_runs * least_passes(job.model)) {
    ring.cross_check(job, found, list);
  }
  return list.take();
}

std::vector<MeasureId> reported_misses(const Point& point, const Measures& measures) {
  std::vector<MeasureId> ids = measures.all_misses;
  for (std::size_t miss = 0; point.flows_apart && miss < measures.misses.size(); ++miss) {
    ids.push_back(measures.misses[miss].id);
  }
  for (const Measures::StationMiss& own : measures.stations) {
    ids.push_back(own.miss.id);
  }
  return ids;
}

}  // namespace fddisim
