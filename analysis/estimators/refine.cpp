#include "analysis/estimators/refine.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "analysis/estimators/allocation.hpp"
#include "analysis/estimators/takeover.hpp"

namespace fddisim {
namespace {

/// Before any stream is handed to splitting, each gets this share of what splitting would cost, in
/// which to show its misses.
constexpr double pilot_share = 1.0 / 32;

/// Splitting that is stuck starts again with a depth that is this many times lower.
constexpr double deeper = 5;
/// A verdict mostly needs few ensembles, which could not repay pilots of the usual length.
constexpr double effort_for_verdicts = 0.5;

/// The status of all targets. Extrapolations count too, ordered by rate and then by measure.
TargetStatus status_of(const Job& job, const Strata& strata) {
  std::vector<Ratio> targets;
  for (std::size_t rate = 0; rate < strata.design().rates.size(); ++rate) {
    for (MeasureId id = 0; id < job.model.measures.targets; ++id) {
      targets.push_back(strata.estimate(id, rate, job.settings.confidence));
    }
  }
  return {job, std::move(targets)};
}

/// Orders the batches that the plain streams lack of their `pilot_share`. Returns false if none
/// does.
bool order_pilot_batches(const Strata& strata, Seconds splitting_cost) {
  bool ordered = false;
  for (std::size_t plain = 0; plain < strata.plain_count(); ++plain) {
    Stream& stream = *strata.streams()[plain];
    const double growth = pilot_share * splitting_cost / stream.cost();
    if (growth > 2) {
      // Grow at most 16-fold in a round, since the misses may turn up early.
      stream.order((std::min(growth, 16.0) - 1) * static_cast<double>(stream.batches()));
      ordered = true;
    }
  }
  return ordered;
}

void order_next_round(const Job& job, const Strata& strata, const TargetStatus& status) {
  const std::vector<double> growth = allocate(job.settings, status, strata.streams());
  for (std::size_t index = 0; index < growth.size(); ++index) {
    Stream& stream = *strata.streams()[index];
    // A shortfall above 100 stands for no upper limit yet. Splitting may get one with any further
    // ensemble, so it only doubles.
    const bool unbounded = index >= strata.plain_count() && status.shortfall > 100;
    stream.order((std::min(growth[index], unbounded ? 2 : HUGE_VAL) - 1) *
                 static_cast<double>(stream.batches()));
  }
}

/// The cost of giving negligible misses their precision too. The cost of a climb grows with the
/// square of its height, and its ensembles cost a few times its pilots, and a few times those
/// that gave the bound.
Seconds cost_below_floor(const Job& job, const Strata& strata, const TargetStatus& status) {
  constexpr double ensembles_per_pilot = 8;
  constexpr double estimate_per_bound = 10;
  constexpr double highest_usual_climb = 1.4;
  Seconds climbs{0};
  for (const SplitStream& split : strata.split_streams()) {
    const double more = split.shortfall_of_climb();
    if (more > highest_usual_climb && budget_below_floor(job) < job.settings.max_time) {
      return Seconds(HUGE_VAL);
    }
    climbs += more * more *
              std::max(ensembles_per_pilot * split.pilot_cost(),
                       estimate_per_bound * split.stream().cost());
  }
  return climbs > Seconds{0} ? climbs : strata.cost() * std::pow(status.shortfall_below_floor, 2);
}

/// Keeps what is known when a design is given up, for the case that its successor runs out of time.
class BestSoFar {
 public:
  void offer(const Strata& strata, const TargetStatus& status, Stop stop) {
    const bool answered = stop == Stop::converged || stop == Stop::answered;
    double excess = 0;
    for (const Ratio& target : status.targets) {
      const Estimate& own = target.estimate;
      excess += std::log(std::isnan(own.value) ? HUGE_VAL : std::max(own.high - own.low, 1e-300));
    }
    if (!found_ || answered || (!found_->answered && excess <= excess_)) {
      found_ = strata.findings();
      found_->converged = stop == Stop::converged;
      found_->answered = answered;
      excess_ = excess;
    }
  }

  Findings take() { return std::move(found_.value()); }

 private:
  std::optional<Findings> found_;
  /// The sum of the logarithms of the interval widths of `found_`.
  double excess_ = HUGE_VAL;
};

/// Runs the rounds of a design, and replaces the design when splitting should take over or give up.
class Refinement {
 public:
  Refinement(Job& job, Design design, bool may_split)
      : job_(&job), strata_(job, std::move(design)), may_split_(may_split) {
    strata_.order_first_round();
  }

  Findings run() {
    while (true) {
      Stream::run_round(*job_, strata_.streams());
      const TargetStatus status = status_of(*job_, strata_);
      const Stop stop = when_to_stop(*job_, status, strata_.passes());
      if (stop == Stop::go_on && !beyond_budget(status)) {
        order_more(status);
        continue;
      }
      best_.offer(strata_, status, stop);
      if (stop != Stop::answered ||
          cost_below_floor(*job_, strata_, status) > budget_below_floor(*job_)) {
        return best_.take();
      }
      job_->listener.decided("misses below the floor are estimated too, because that comes cheap");
      job_->below_floor = true;
      order_more(status_of(*job_, strata_));
    }
  }

 private:
  /// Whether estimating misses below the floor has used up its budget, or is stuck.
  [[nodiscard]] bool beyond_budget(const TargetStatus& status) const {
    return job_->below_floor &&
           (strata_.cost() > budget_below_floor(*job_) ||
            (strata_.design().split.effort > 1 && splitting_is_stuck(*job_, strata_, status)));
  }

  /// Whether to give up splitting that is stuck. Its pilots may only have been unlucky, so it gets
  /// a second try if that costs much less than waiting for misses.
  [[nodiscard]] bool waiting_pays() const {
    constexpr double much_less = 4;
    return cost_of_waiting_ < job_->settings.max_time &&
           (tried_again_ || cost_of_waiting_ < much_less * strata_.cost());
  }

  void order_more(const TargetStatus& status) {
    auto proposal = may_split_ ? propose_splitting(*job_, strata_, status) : std::nullopt;
    if (proposal) {
      if (!order_pilot_batches(strata_, proposal->cost)) {
        cost_of_waiting_ =
            strata_.split_streams().empty() ? proposal->cost_of_waiting : Seconds(HUGE_VAL);
        job_->listener.decided(
            "splitting takes over, because waiting for misses would cost {:.2g} s and it starts at "
            "{:.2g} s",
            in_seconds(proposal->cost_of_waiting), in_seconds(proposal->cost));
        start_again(std::move(proposal->design), status);
      }
    } else if (job_->settings.passes || !splitting_is_stuck(*job_, strata_, status)) {
      order_next_round(*job_, strata_, status);
    } else if (waiting_pays()) {
      // Waits that are bounded have no tail to climb, and only plain rings can show that.
      job_->listener.decided(
          "splitting is given up, because it makes no progress and waiting for misses fits the "
          "time");
      may_split_ = false;
      Design plain = strata_.design();
      plain.split = {};
      start_again(std::move(plain), status);
    } else {
      job_->listener.decided(
          "splitting starts again with deeper levels, because its bound is too high or its "
          "ensembles fall short of its pilots");
      climb_deeper(status);
    }
  }

  void start_again(Design design, const TargetStatus& status) {
    best_.offer(strata_, status, Stop::gave_up);
    strata_ = Strata(*job_, std::move(design));
    strata_.order_first_round();
  }

  void climb_deeper(const TargetStatus& status) {
    best_.offer(strata_, status, Stop::gave_up);
    const Takeover& split = strata_.design().split;
    std::vector<double> depths = depths_needed(*job_, strata_.design(), &status);
    for (std::size_t rate = 0; rate < depths.size(); ++rate) {
      depths[rate] = std::min(depths[rate], split.depths[rate] / deeper);
    }
    strata_.split_again(std::move(depths), 2 * split.effort);
    tried_again_ = true;
  }

  Job* job_;
  Strata strata_;
  bool may_split_;
  bool tried_again_ = false;
  BestSoFar best_;
  /// What the plain streams would have cost, as estimated when splitting took over.
  Seconds cost_of_waiting_{HUGE_VAL};
};

}  // namespace

Findings refine(Job& job, Design design, Splitting splitting) {
  job.below_floor = false;
  design.split.effort = job.settings.until_verdict ? effort_for_verdicts : 1;
  if (!design.split.flows.empty()) {
    design.split.depths = depths_needed(job, design, nullptr);
  }
  return Refinement(job, std::move(design),
                    splitting == Splitting::where_it_pays && !job.settings.passes &&
                        !job.model.measures.rare_events().empty())
      .run();
}

}  // namespace fddisim
