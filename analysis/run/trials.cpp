#include "analysis/run/trials.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analysis/performability/joined_study.hpp"
#include "analysis/run/bottleneck.hpp"
#include "analysis/study/summary.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// Why a run that got past its warm-up did not converge.
std::string shortfall_text(const Job& job, const Outcome& outcome,
                           std::span<const int> station_numbers) {
  const double width = outcome.least_precise.relative_width();
  if (!job.spent() && outcome.joined && !job.settings.passes) {
    return fmt::format("the joined estimate reached a precision of {}, short of {}",
                       percent_text(width), percent_text(job.settings.precision)) +
           bottleneck_text(job.settings, outcome, station_numbers);
  }
  if (!job.spent()) {
    return "estimator.passes is too small for a useful interval; raise it, or leave it out";
  }
  const std::string bottleneck = job.settings.passes
                                     ? "; raise estimator.max_time"
                                     : bottleneck_text(job.settings, outcome, station_numbers);
  // A relative width above 100 says too little to be worth quoting.
  if (job.settings.passes || width <= job.settings.precision || width > 100) {
    return fmt::format("estimator.max_time ran out after {:.3g} passes, before the run was done{}",
                       static_cast<double>(outcome.passes), bottleneck);
  }
  return fmt::format("estimator.max_time ran out at a precision of {}, short of {}{}",
                     percent_text(width), percent_text(job.settings.precision), bottleneck);
}

/// Rings that are still filling up tell nothing of how high waits and misses will get.
void lift_upper_limits(Outcome& outcome) {
  const auto lift = [](Finding& finding, double highest) {
    finding.estimate.high = highest;
    for (Extrapolation& other : finding.extrapolated) {
      other.estimate.high = highest;
    }
  };
  for (MissResult& miss : outcome.misses) {
    lift(miss.finding, 1);
    for (StationMisses& station : miss.stations) {
      station.estimate.high = 1;
    }
  }
  const auto lift_drops = [](std::optional<LostFrames>& lost) {
    if (lost && lost->buffered) {
      lost->dropped.high = 1;
    }
  };
  lift_drops(outcome.lost);
  lift(outcome.mean_wait, HUGE_VAL);
  for (FlowResult& flow : outcome.flows) {
    flow.mean_wait.high = HUGE_VAL;
    lift_drops(flow.lost);
  }
}

void explain_shortfall(const Job& job, const Outcome& outcome, PointResult& result) {
  std::vector<std::string>& warnings = result.warnings;
  const bool interrupted = job.workers.interrupted();
  if (!job.warm) {
    warnings.push_back(fmt::format(
        "time ran out before the queues had settled, so waits and misses may be far too low{}",
        interrupted ? ""
                    : "; raise estimator.max_time. If they never settle, the ring is overloaded"));
  } else if (!result.answered && !interrupted) {
    warnings.push_back(shortfall_text(job, outcome, result.station_numbers));
  }
}

void add_warnings(const Job& job, const Outcome& outcome, PointResult& result) {
  std::vector<std::string>& warnings = result.warnings;
  for (const MissResult& own : outcome.misses) {
    const Estimate& miss = own.finding.estimate;
    if (miss.value == 0 && miss.high > std::max(job.settings.floor, job.settings.ignore_below) &&
        miss.high < 1 && !job.settings.until_verdict) {
      warnings.push_back(fmt::format(
          "no miss was seen (flow {}{}), so there is only an upper bound: {:.2e}. For an estimate, "
          "{}",
          own.flow, own.deadline ? ", deadline " + duration_text(*own.deadline) : "", miss.high,
          job.settings.method == Method::automatic && !job.settings.passes
              ? "raise estimator.max_time"
              : "use method: auto without estimator.passes"));
    }
  }
  for (const Check& check : outcome.checks) {
    if (!check.agrees) {
      warnings.push_back(
          fmt::format("cross-check failed: the {} is {:.6g}, but the run gave {:.6g}. Do not rely "
                      "on this result; try another seed, and report the study if it fails again",
                      check.name, check.expected, check.simulated));
    }
  }
}

/// `clock` is the one that the point's max_time runs on.
void run_once(const Point& point, StreamKey key, const RunContext& context, const Timer& clock,
              PointResult& result) {
  const Engine engine = point.ring->engine_for(point.settings.engine);
  context.listener.decided("the {} engine runs, because {}", name_of(engine),
                           engine == point.settings.engine
                               ? "estimator.engine names it"
                               : "it is the fastest that can run this ring");
  const SimulationModel model = point.ring->simulation(engine);
  Job job{model, point.settings, context.workers, context.listener, key, clock};
  Simulation run =
      point.ring->has_failing_hardware() ? simulate_joined(point, job) : simulate(point, job);
  job.warm = run.warm;
  result.converged = run.converged;
  result.answered = run.answered;
  result.warnings.insert(result.warnings.end(), run.warnings.begin(), run.warnings.end());
  result.outcome = std::move(run.outcome);
  if (!job.warm) {
    lift_upper_limits(*result.outcome);
  }
  if (!run.growing) {
    explain_shortfall(job, *result.outcome, result);
  }
  add_warnings(job, *result.outcome, result);
}

}  // namespace

Trials::Trials(const Point& point, StreamKey key, const RunContext& context)
    : context_(&context),
      key_(key),
      clock_(context.workers),
      max_time_(point.settings.max_time),
      searches_(point.target || point.search) {}

PointResult Trials::run(const Point& point) {
  PointResult result;
  result.parameters = point.parameters;
  result.token_loss = point.ring->token_loss();
  result.confidence = point.settings.confidence;
  result.floor = point.settings.floor;
  result.ttrt = point.ttrt;
  result.station_numbers = point.ring->station_numbers();
  result.capacity = point.ring->capacity();
  result.warnings = point.ring->warnings();
  result.warnings.insert(result.warnings.begin(), point.warnings.begin(), point.warnings.end());
  if (!point.ring->script().empty()) {
    result.warnings.emplace_back(
        "faults.script was left out: a fault that happens once has no share in the long run. To "
        "watch it, use fddisim trace");
  }
  if (result.capacity.stable()) {
    // A run numbers its own streams from 0, so later runs branch off far beyond those.
    constexpr std::size_t later_runs = 1U << 30U;
    const std::size_t number = runs_++;
    const StreamKey own = searches_ ? key_ / number : key_ / (later_runs + number);
    run_once(point, number == 0 && !searches_ ? key_ : own, *context_, clock_, result);
    passes_ += result.outcome->passes + result.outcome->overhead_passes;
  } else {
    result.warnings.push_back(overload_text(result.capacity));
  }
  add_summary(point, result);
  return result;
}

bool Trials::spent() const {
  return context_->workers.interrupted() || clock_.elapsed() >= max_time_;
}

void Trials::add_costs(PointResult& result) const {
  result.seconds = clock_.total();
  if (result.outcome) {
    result.outcome->overhead_passes = passes_ - result.outcome->passes;
  }
}

void take_over_faults(const PointResult& other, std::string_view purpose, PointResult& result) {
  result.converged = result.converged && other.converged;
  result.answered = result.answered && other.answered;
  for (const std::string& warning : other.warnings) {
    const std::string placed = fmt::format("{}: {}", purpose, warning);
    if (std::ranges::count(result.warnings, warning) +
            std::ranges::count(result.warnings, placed) ==
        0) {
      result.warnings.push_back(placed);
    }
  }
  if (other.outcome && result.outcome) {
    std::ranges::remove_copy_if(other.outcome->checks, std::back_inserter(result.outcome->checks),
                                &Check::agrees);
  }
}

std::string overload_text(const Capacity& capacity) {
  return fmt::format(
      "the ring is overloaded: the queue of station {} grows without end. It is offered a load of "
      "{:.4g} and could carry less than {:.4g}; the whole ring is offered {:.4g} and could carry "
      "less than {:.4g}. Lower the load, or give the flows a buffer",
      capacity.station_number(), capacity.station_offered, capacity.station_limit(),
      capacity.offered, capacity.limit);
}

}  // namespace fddisim
