#include "analysis/estimators/refine.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "analysis/estimators/allocation.hpp"

namespace fddisim {
namespace {

/// Splitting gains about as much precision in a second as this many independent hits would give.
constexpr double hits_per_second_of_splitting = 1000;
/// Before any stream is handed to splitting, each gets this share of what splitting would cost, in
/// which to show its misses.
constexpr double survey_share = 1.0 / 64;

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

/// A design with more splitting, and the most that any flow's part of it will cost to start.
struct Proposal {
  Design design;
  Seconds cost{0};
};

/// Whether a plain stream gets hits more slowly than splitting would make up for.
bool thin(const Strata& strata, const Ratio& target, std::size_t plain) {
  const Seconds spent = strata.streams()[plain]->cost();
  return target.parts[plain].hits < hits_per_second_of_splitting * in_seconds(spent) + 1;
}

/// What it would cost to start splitting for a miss count in a plain stream, if that pays.
std::optional<Seconds> cost_that_pays(const Job& job, const Strata& strata,
                                      const Standing& standing, const Measures::Miss& miss,
                                      std::size_t plain) {
  SplittingTask task = strata.design().task(job.subject.measures, miss.flow);
  task.misses.push_back({miss, strata.losses_of(plain)});
  const Seconds start = least_splitting_cost(job, task);
  for (std::size_t at = miss.id; at < standing.targets.size(); at += job.subject.measures.targets) {
    const Ratio& target = standing.targets[at];
    const Seconds plainly =
        strata.streams()[plain]->cost() * growth_needed(job.settings, target, plain);
    if (thin(strata, target, plain) && plainly > start && start < job.settings.max_time) {
      return start;
    }
  }
  return {};
}

/// Where splitting pays for one of a flow's deadlines, it takes the flow's other thin ones along:
/// they cost little more, and would otherwise call for a fresh start of their own.
std::optional<Proposal> propose_splitting(const Job& job, const Strata& strata,
                                          const Standing& standing) {
  const std::vector<Measures::Miss>& misses = job.subject.measures.misses;
  Proposal proposal{strata.design()};
  for (std::size_t plain = 0; plain < strata.plain_count(); ++plain) {
    const int losses = strata.losses_of(plain);
    std::set<std::size_t> flows;
    for (std::size_t index = 0; index < misses.size(); ++index) {
      if (proposal.design.split[index] >= losses) {
        continue;
      }
      if (const auto cost = cost_that_pays(job, strata, standing, misses[index], plain)) {
        flows.insert(misses[index].flow);
        proposal.design.split[index] = losses;
        proposal.cost = std::max(proposal.cost, *cost);
      }
    }
    for (std::size_t index = 0; index < misses.size(); ++index) {
      if (proposal.design.split[index] < losses && flows.contains(misses[index].flow) &&
          thin(strata, standing.targets[misses[index].id], plain)) {
        proposal.design.split[index] = losses;
      }
    }
  }
  return proposal.cost > Seconds{0} ? std::optional(proposal) : std::nullopt;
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
    stream.order((growth[index] - 1) * static_cast<double>(stream.batches()));
  }
}

}  // namespace

Findings refine(Job& job, Design design, Splitting splitting) {
  design.split.resize(job.subject.measures.misses.size());
  const bool may_split = splitting == Splitting::where_it_pays && !job.settings.passes &&
                         job.subject.obstacle_to_splitting.empty();
  Strata strata(job, std::move(design));
  strata.order_first_round();
  std::optional<Findings> before_splitting;
  while (true) {
    Stream::run_round(job, strata.streams());
    const Standing standing = standing_of(job, strata);
    if (const Verdict verdict = judge(job, standing, strata.passes()); verdict != Verdict::go_on) {
      Findings found =
          before_splitting && !strata.splitting_has_told() ? *before_splitting : strata.findings();
      found.converged = verdict == Verdict::converged;
      return found;
    }
    auto proposal = may_split ? propose_splitting(job, strata, standing) : std::nullopt;
    if (!proposal) {
      order_next_round(job, strata, standing);
    } else if (!order_survey(strata, proposal->cost)) {
      before_splitting = strata.findings();
      strata = Strata(job, std::move(proposal->design));
      strata.order_first_round();
    }
  }
}

}  // namespace fddisim
