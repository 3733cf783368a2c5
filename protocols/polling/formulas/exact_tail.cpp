#include "protocols/polling/formulas/exact_tail.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "protocols/polling/formulas/burst_tail.hpp"
#include "protocols/polling/formulas/periodic_tail.hpp"
#include "protocols/polling/formulas/polling_tail.hpp"
#include "protocols/polling/formulas/waits.hpp"

namespace fddisim {
namespace {

std::optional<ExactTail> m_d_1_tail(const PollingRing& ring, Ticks deadline, WorkBudget& budget) {
  // The formula steps through the deadline one service time at a time, with a power series each.
  constexpr std::int64_t steps_for_each_service = 40;
  constexpr double rounding_error = 1e-9;
  const Seconds service = ring.flows[0].frame.mean() + ring.switchover.mean();
  const double steps = steps_for_each_service * (deadline / service);
  if (ring.faults.token_loss.possible() || steps > static_cast<double>(budget.left())) {
    return {};
  }
  const std::optional<Probability> tail = one_station_tail(ring, deadline);
  if (!tail) {
    return {};
  }
  budget.spend(static_cast<std::int64_t>(steps));
  return ExactTail{*tail, rounding_error, "one-station tail"};
}

std::optional<ExactTail> tail_by_any_formula(const PollingRing& ring, std::size_t flow,
                                             Ticks deadline, WorkBudget& budget) {
  // Finding out whether a formula fits takes a look at every station and source.
  budget.spend(ring.stations());
  for (const Flow& each : ring.flows) {
    budget.spend(std::ssize(each.sources));
  }
  if (budget.spent() || ring.flows.at(flow).sources.empty()) {
    return {};
  }
  if (const std::optional<ExactTail> tail = m_d_1_tail(ring, deadline, budget)) {
    return tail;
  }
  if (const std::optional<ExactTail> tail = burst_tail(ring, deadline)) {
    return tail;
  }
  if (const std::optional<ExactTail> tail = periodic_tail(ring, deadline, budget)) {
    return tail;
  }
  return polling_tail(ring, flow, deadline, budget);
}

/// Each station's share of a flow's frames. Under every formula, flows with equal shares wait
/// alike.
using StationShares = std::map<int, double>;

StationShares station_shares(const Flow& flow) {
  const double all = flow.rate();
  StationShares shares;
  for (const Source& source : flow.sources) {
    shares[source.station] += all > 0 ? source.rate() / all : 0;
  }
  return shares;
}

/// The mean of the flows' figures at one of their deadlines, weighted by their rates.
std::optional<ExactTail> tail_of_all(const PollingRing& ring, const ExactTails& tails,
                                     std::size_t deadline) {
  double frames = 0;
  double misses = 0;
  double error = 0;
  std::string_view formula;
  for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
    const std::vector<std::optional<ExactTail>>& own = tails.of_flow[flow];
    if (own.empty()) {
      continue;
    }
    const std::optional<ExactTail>& tail = own[std::min(deadline, own.size() - 1)];
    if (!tail) {
      return {};
    }
    const double rate = ring.flows[flow].rate();
    frames += rate;
    misses += rate * tail->probability.value();
    error += rate * tail->probability.value() * tail->relative_error;
    formula = tail->formula;
  }
  return ExactTail{Probability(std::min(misses / frames, 1.0)), misses > 0 ? error / misses : 0,
                   formula};
}

/// The wait beyond which a frame counts as a miss; empty if its wait alone does not tell.
std::optional<Ticks> longest_timely_wait(const Flow& flow, Ticks deadline) {
  const MissRule& rule = flow.rule;
  if (rule.in_a_row > 1 || (rule.on_delivery && flow.frame.min() != flow.frame.max())) {
    return {};
  }
  const Ticks wait = deadline - (rule.on_delivery ? flow.frame.max() : Ticks{0});
  return wait > Ticks{0} ? std::optional(wait) : std::nullopt;
}

}  // namespace

std::optional<ExactTail> exact_tail(const PollingRing& ring, std::size_t flow, Ticks deadline) {
  WorkBudget budget;
  return tail_by_any_formula(ring, flow, deadline, budget);
}

ExactTails exact_tails(const PollingRing& ring) {
  ExactTails tails;
  std::size_t most_deadlines = 0;
  for (const Flow& flow : ring.flows) {
    tails.of_flow.emplace_back(flow.deadlines.size());
    most_deadlines = std::max(most_deadlines, flow.deadlines.size());
  }
  WorkBudget budget;
  std::map<std::pair<Ticks, StationShares>, std::optional<ExactTail>> known;
  for (std::size_t from_last = 1; from_last <= most_deadlines; ++from_last) {
    for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
      const Flow& own = ring.flows[flow];
      if (from_last > own.deadlines.size() || budget.spent()) {
        continue;
      }
      const std::size_t index = own.deadlines.size() - from_last;
      const std::optional<Ticks> wait = longest_timely_wait(own, own.deadlines[index]);
      if (!wait) {
        continue;
      }
      const auto [entry, fresh] = known.try_emplace({*wait, station_shares(own)});
      if (fresh) {
        entry->second = tail_by_any_formula(ring, flow, *wait, budget);
      }
      tails.of_flow[flow][index] = entry->second;
    }
  }
  for (std::size_t deadline = 0; deadline < most_deadlines; ++deadline) {
    tails.of_all.push_back(tail_of_all(ring, tails, deadline));
  }
  return tails;
}

}  // namespace fddisim
