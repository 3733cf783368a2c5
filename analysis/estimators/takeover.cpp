#include "analysis/estimators/takeover.hpp"

#include <algorithm>

#include "analysis/estimators/allocation.hpp"

namespace fddisim {
namespace {

/// Splitting gains about as much precision in a second as this many independent hits would give.
constexpr double hits_per_second_of_splitting = 200;
/// However little precision is asked for, a bound comes from a level that is rare.
constexpr double greatest_depth = 1e-4;

/// The nominal cost for a plain stream to estimate an event precisely at all rates; 0 if it
/// collects hits at least as fast as splitting would.
Seconds cost_of_waiting(const Job& job, const Strata& strata, const TargetStatus& status,
                        MeasureId id, std::size_t plain) {
  const Seconds spent = strata.streams()[plain]->cost();
  double growth = 0;
  for (std::size_t at = id; at < status.targets.size(); at += job.model.measures.targets) {
    const Ratio::Part& part = status.targets[at].parts[plain];
    if (part.hits < hits_per_second_of_splitting * in_seconds(spent) + 1) {
      growth = std::max(growth, growth_needed(part, status.half_widths_wanted[at]));
    }
  }
  return spent * growth;
}

/// The share of a flow's frames below which its verdict needs no estimate; 0 if there is none.
double depth_for_verdict(const Job& job, std::size_t flow) {
  const std::optional<Probability> requirement =
      job.model.single.layout->flows[flow].rule.requirement;
  const std::optional<VerdictRule>& rule = job.settings.until_verdict;
  return requirement && rule ? requirement->value() / rule->below : 0;
}

}  // namespace

std::optional<Proposal> propose_splitting(const Job& job, const Strata& strata,
                                          const TargetStatus& status) {
  const Takeover& present = strata.design().split;
  const std::size_t flows = job.model.measures.of_flow.size();
  Proposal proposal{strata.design()};
  Takeover& split = proposal.design.split;
  split.flows.assign(flows, true);
  const Seconds start = SplitStream::least_cost(job, proposal.design.tasks(job.model).front());
  split.flows = present.flows;
  split.flows.resize(flows);
  for (const Measures::Miss& event : job.model.measures.rare_events_and_stations()) {
    for (std::size_t plain = 0; plain < strata.plain_count(); ++plain) {
      if (const Seconds waiting = cost_of_waiting(job, strata, status, event.id, plain);
          waiting > start) {
        proposal.cost_of_waiting = std::max(proposal.cost_of_waiting, waiting);
        split.flows[event.flow] = true;
        split.with_losses = split.with_losses || plain > 0 || !strata.design().by_losses;
        proposal.cost = start;
      }
    }
  }
  if (proposal.cost == Seconds{0} || start > job.settings.max_time ||
      (split.flows == present.flows && split.with_losses == present.with_losses)) {
    return {};
  }
  split.depths = depths_needed(job, proposal.design, &status);
  return proposal;
}

std::vector<double> depths_needed(const Job& job, const Design& design,
                                  const TargetStatus* status) {
  const Settings& settings = job.settings;
  const Measures& measures = job.model.measures;
  std::vector<double> depths(design.rates.size(), greatest_depth);
  for (const Measures::Miss& event : measures.rare_events()) {
    for (std::size_t rate = 0; rate < depths.size() && design.split.flows[event.flow]; ++rate) {
      const double known =
          status != nullptr ? status->targets[rate * measures.targets + event.id].estimate.low : 0;
      depths[rate] =
          std::min(depths[rate], std::max({floor_of(job, event.id), settings.ignore_below,
                                           settings.slack, settings.precision * known,
                                           rate == 0 ? depth_for_verdict(job, event.flow) : 0}));
    }
  }
  return depths;
}

bool splitting_is_stuck(const Job& job, const Strata& strata, const TargetStatus& status) {
  // Ensembles that have cost this many times their pilots should have seen what those saw.
  constexpr double patience = 8;
  const std::size_t targets = job.model.measures.targets;
  for (std::size_t at = 0; at < status.targets.size(); ++at) {
    const MeasureId id = at % targets;
    const std::size_t rate = at / targets;
    const Estimate& estimate = status.targets[at].estimate;
    if (estimate.high - estimate.value <= status.half_widths_wanted[at]) {
      continue;
    }
    bool all_have_evidence = true;
    for (const SplitStream& split : strata.split_streams()) {
      all_have_evidence = all_have_evidence && split.has_evidence(id, rate);
      if (!split.has_evidence(id, rate) && split.covers_its_time() &&
          split.stream().cost() > patience * split.pilot_cost()) {
        return true;
      }
    }
    if (all_have_evidence && strata.bounded_share(id, rate) > status.half_widths_wanted[at] / 2) {
      return true;
    }
  }
  return false;
}

}  // namespace fddisim
