#include "analysis/estimators/refine.hpp"

#include <algorithm>
#include <optional>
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

/// Proposes splitting wherever a plain stream sees few misses and would need longer.
std::optional<Proposal> propose_splitting(const Job& job, const Strata& strata,
                                          const Standing& standing) {
  const Measures& measures = job.subject.measures;
  Proposal proposal{strata.design()};
  for (std::size_t index = 0; index < measures.misses.size(); ++index) {
    const Measures::Miss& miss = measures.misses[index];
    for (std::size_t plain = 0; plain < strata.plain_count(); ++plain) {
      const int losses = strata.losses_of(plain);
      if (proposal.design.split[index] >= losses) {
        continue;
      }
      SplittingTask task = strata.design().task(measures, miss.flow);
      task.misses.push_back({miss, losses});
      const Seconds start = least_splitting_cost(job, task);
      const Seconds spent = strata.streams()[plain]->cost();
      for (std::size_t at = miss.id; at < standing.targets.size(); at += measures.targets) {
        const Ratio& target = standing.targets[at];
        if (target.parts[plain].hits < hits_per_second_of_splitting * in_seconds(spent) + 1 &&
            spent * growth_needed(job.settings, target, plain) > start &&
            start < job.settings.max_time) {
          proposal.design.split[index] = losses;
          proposal.cost = std::max(proposal.cost, start);
        }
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
                         !job.subject.has_fixed_chance;
  Strata strata(job, std::move(design));
  strata.order_first_round();
  while (true) {
    Stream::run_round(job, strata.streams());
    const Standing standing = standing_of(job, strata);
    if (const Verdict verdict = judge(job, standing, strata.passes()); verdict != Verdict::go_on) {
      Findings found = strata.findings();
      found.converged = verdict == Verdict::converged;
      return found;
    }
    auto proposal = may_split ? propose_splitting(job, strata, standing) : std::nullopt;
    if (!proposal) {
      order_next_round(job, strata, standing);
    } else if (!order_survey(strata, proposal->cost)) {
      strata = Strata(job, std::move(proposal->design));
      strata.order_first_round();
    }
  }
}

}  // namespace fddisim
