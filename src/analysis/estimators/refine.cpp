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
constexpr double survey_share = 1.0 / 32;

/// Splitting that is stuck starts again with a depth that is this many times lower.
constexpr double deeper = 5;

/// Extrapolations are targets too: rate by rate, and then measure by measure.
Standing standing_of(const Job& job, const Strata& strata) {
  std::vector<Ratio> targets;
  for (std::size_t rate = 0; rate < strata.design().rates.size(); ++rate) {
    for (MeasureId id = 0; id < job.subject.measures.targets; ++id) {
      targets.push_back(strata.estimate(id, rate, job.settings.confidence));
    }
  }
  return {job, std::move(targets)};
}

/// Orders what the plain streams lack of their share, and tells whether they lack any.
bool order_survey(const Strata& strata, Seconds splitting_cost) {
  bool ordered = false;
  for (std::size_t plain = 0; plain < strata.plain_count(); ++plain) {
    Stream& stream = *strata.streams()[plain];
    const double growth = survey_share * splitting_cost / stream.cost();
    if (growth > 2) {
      // In steps, since the misses may turn up early.
      stream.order((std::min(growth, 16.0) - 1) * static_cast<double>(stream.batches()));
      ordered = true;
    }
  }
  return ordered;
}

void order_next_round(const Job& job, const Strata& strata, const Standing& standing) {
  std::vector<Spending> spending;
  for (const Stream* stream : strata.streams()) {
    spending.push_back({stream->cost(), stream->passes()});
  }
  const std::vector<double> growth = allocate(job.settings, standing, spending);
  for (std::size_t index = 0; index < growth.size(); ++index) {
    Stream& stream = *strata.streams()[index];
    // Splitting that has no upper limit yet may get one with any ensemble, so it only doubles.
    const bool blind = index >= strata.plain_count() && standing.shortfall > 100;
    stream.order((std::min(growth[index], blind ? 2 : HUGE_VAL) - 1) *
                 static_cast<double>(stream.batches()));
  }
}

/// The cost of giving negligible misses their precision too. The cost of a climb grows with the
/// square of its height, and its ensembles cost a few times its pilots, and a few times those
/// that gave the bound.
Seconds cost_below_floor(const Job& job, const Strata& strata, const Standing& standing) {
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
  return climbs > Seconds{0} ? climbs : strata.cost() * std::pow(standing.shortfall_below_floor, 2);
}

/// Keeps what is known when a design is given up, for the case that its successor runs out of time.
class BestSoFar {
 public:
  void offer(const Strata& strata, const Standing& standing, Verdict verdict) {
    const bool answered = verdict == Verdict::converged || verdict == Verdict::negligible;
    double excess = 0;
    for (const Ratio& target : standing.targets) {
      const Estimate& own = target.estimate;
      excess += std::log(std::isnan(own.value) ? HUGE_VAL : std::max(own.high - own.low, 1e-300));
    }
    if (!found_ || answered || (!found_->answered && excess <= excess_)) {
      found_ = strata.findings();
      found_->converged = verdict == Verdict::converged;
      found_->answered = answered;
      excess_ = excess;
    }
  }

  Findings take() { return std::move(found_.value()); }

 private:
  std::optional<Findings> found_;
  /// The sum of the logarithms of its intervals' widths.
  double excess_ = HUGE_VAL;
};

/// The rounds of one design, and of those with more splitting that take its place.
class Refinement {
 public:
  Refinement(Job& job, Design design, bool may_split)
      : job_(&job), strata_(job, std::move(design)), may_split_(may_split) {
    strata_.order_first_round();
  }

  Findings run() {
    while (true) {
      Stream::run_round(*job_, strata_.streams());
      const Standing standing = standing_of(*job_, strata_);
      const Verdict verdict = judge(*job_, standing, strata_.passes());
      if (verdict == Verdict::go_on && !beyond_budget(standing)) {
        order_more(standing);
        continue;
      }
      best_.offer(strata_, standing, verdict);
      if (verdict != Verdict::negligible ||
          cost_below_floor(*job_, strata_, standing) > budget_below_floor(*job_)) {
        return best_.take();
      }
      job_->below_floor = true;
      order_more(standing_of(*job_, strata_));
    }
  }

 private:
  /// The answer is known, and the attempt to say more has failed.
  [[nodiscard]] bool beyond_budget(const Standing& standing) const {
    return job_->below_floor &&
           (strata_.cost() > budget_below_floor(*job_) ||
            (strata_.design().split.effort > 1 && splitting_is_stuck(*job_, strata_, standing)));
  }

  void order_more(const Standing& standing) {
    auto proposal = may_split_ ? propose_splitting(*job_, strata_, standing) : std::nullopt;
    if (proposal) {
      if (!order_survey(strata_, proposal->cost)) {
        cost_of_waiting_ =
            strata_.split_streams().empty() ? proposal->cost_of_waiting : Seconds(HUGE_VAL);
        start_again(std::move(proposal->design), standing);
      }
    } else if (job_->settings.passes || !splitting_is_stuck(*job_, strata_, standing)) {
      order_next_round(*job_, strata_, standing);
    } else if (cost_of_waiting_ < job_->settings.max_time) {
      // Waits that are bounded have no tail to climb, and only plain rings can show that.
      may_split_ = false;
      Design plain = strata_.design();
      plain.split = {};
      start_again(std::move(plain), standing);
    } else {
      climb_deeper(standing);
    }
  }

  void start_again(Design design, const Standing& standing) {
    best_.offer(strata_, standing, Verdict::gave_up);
    strata_ = Strata(*job_, std::move(design));
    strata_.order_first_round();
  }

  void climb_deeper(const Standing& standing) {
    best_.offer(strata_, standing, Verdict::gave_up);
    const Takeover& split = strata_.design().split;
    std::vector<double> depths = depths_needed(*job_, strata_.design(), &standing);
    for (std::size_t rate = 0; rate < depths.size(); ++rate) {
      depths[rate] = std::min(depths[rate], split.depths[rate] / deeper);
    }
    strata_.split_again(std::move(depths), 2 * split.effort);
  }

  Job* job_;
  Strata strata_;
  bool may_split_;
  BestSoFar best_;
  /// Of the design without splitting, when it was given up.
  Seconds cost_of_waiting_{HUGE_VAL};
};

}  // namespace

Findings refine(Job& job, Design design, Splitting splitting) {
  const Measures& measures = job.subject.measures;
  job.below_floor = false;
  if (!design.split.flows.empty()) {
    design.split.depths = depths_needed(job, design, nullptr);
  }
  return Refinement(job, std::move(design),
                    splitting == Splitting::where_it_pays && !job.settings.passes &&
                        !(measures.misses.empty() && measures.overflows.empty()))
      .run();
}

}  // namespace fddisim
