#include "analysis/study/summary.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace fddisim {
namespace {

struct NamedCause {
  std::string_view words;
  double share;
};

/// Frames per second, whether they are sent or not.
Estimate frame_rate_of(const Flow& flow, const Outcome& outcome) {
  if (!flow.sources.front().saturated) {
    return {flow.rate(), flow.rate(), flow.rate(), 0};
  }
  const auto own = std::ranges::find(outcome.flows, flow.name, &FlowResult::name);
  return own != outcome.flows.end() ? own->frames_per_second
                                    : outcome.utilisation.scaled(1 / in_seconds(flow.frame.mean()));
}

Estimate misses_a_year(const Estimate& share, const Estimate& rate) {
  return Estimate{share.value * rate.value, share.low * rate.low, share.high * rate.high,
                  share.standard_error * rate.value}
      .scaled(in_seconds(one_year));
}

std::optional<LostFrames>& lost_frames_of(const Point& point, const Flow& flow, Outcome& outcome) {
  return point.flows_apart ? std::ranges::find(outcome.flows, flow.name, &FlowResult::name)->lost
                           : outcome.lost;
}

/// The causes of the misses, as far as the method tells them apart.
std::vector<NamedCause> causes_of(const Point& point, const Outcome& outcome,
                                  const MissResult& miss) {
  // In the order of MissCause::On, and of `loss_names`.
  constexpr std::array<std::string_view, MissCause::names.size()> cause_words = {
      "queueing",
      "token losses",
      "queueing or token losses",
      "the pauses in which the ring reconfigures",
      "running on a wrapped ring",
      "stations that are cut off until a repair",
      "several parts being down at once",
      "damaged frames",
      "stations that are down",
      "slow replies"};
  constexpr std::array<std::string_view, loss_names.size()> loss_words = {
      "queueing", "a single token loss", "two token losses in quick succession",
      "three or more token losses in quick succession"};
  const double all = miss.finding.estimate.value;
  std::vector<NamedCause> causes;
  causes.reserve(miss.by_cause.size());
  for (const auto& [cause, estimate] : miss.by_cause) {
    causes.push_back({cause_words.at(static_cast<std::size_t>(cause)), estimate.value / all});
  }
  for (const Estimate& share : causes.empty() ? miss.shares_by_losses() : std::vector<Estimate>{}) {
    causes.push_back({loss_words.at(causes.size()), share.value});
  }
  if (causes.empty() && !point.ring->token_loss().possible()) {
    causes.push_back({loss_words.front(), 1});
  }
  if (causes.empty() && outcome.injection_miss &&
      &outcome.misses[*outcome.injection_miss] == &miss) {
    const InjectionReport& report = *outcome.injection;
    const double calm = std::min(report.error_free.value / all, 1.0);
    causes = {{loss_words[0], calm}, {loss_words[1], 1 - calm}};
  }
  return causes;
}

/// `lost` has the same frames as `miss`, or is empty.
void add_main_cause(const Point& point, const Outcome& outcome,
                    const std::optional<LostFrames>& lost, MissResult& miss) {
  const double all = miss.finding.estimate.value;
  if (!(all > 0)) {
    return;
  }
  std::vector<NamedCause> causes = causes_of(point, outcome, miss);
  // Lost frames are misses of any of those causes, and say more where they are most of them.
  if (lost && miss.in_a_row == 1 &&
      (miss.by_cause.empty() || (lost->buffered && !outcome.joined))) {
    for (const NamedCause& own :
         {NamedCause{lost->buffered ? "full buffers" : "stations that are down",
                     lost->dropped.value / all},
          NamedCause{"frames destroyed on their way", lost->destroyed.value / all}}) {
      causes = own.share > 0.5 ? std::vector{own} : causes;
    }
  }
  if (!causes.empty()) {
    const NamedCause main = std::ranges::max(causes, {}, &NamedCause::share);
    miss.main_cause = main.words;
    miss.main_cause_share = std::min(main.share, 1.0);
  }
}

void summarise_flow(const Point& point, const Flow& flow, Outcome& outcome) {
  const auto judged = [&](const Estimate& share) {
    const std::optional<Probability> most = flow.rule.requirement;
    return most ? std::optional(Judgement{most, verdict_of(share, *most)}) : std::nullopt;
  };
  std::optional<LostFrames>& lost = lost_frames_of(point, flow, outcome);
  for (MissResult& miss : misses_of(point, flow, outcome)) {
    miss.judgement = judged(miss.finding.estimate);
    miss.per_year = misses_a_year(miss.finding.estimate, frame_rate_of(flow, outcome));
    miss.asked = !miss.deadline || std::ranges::count(flow.deadlines, *miss.deadline) > 0;
    miss.on_delivery = flow.rule.on_delivery;
    miss.in_a_row = flow.rule.in_a_row;
    add_main_cause(point, outcome, lost, miss);
  }
  if (flow.deadlines.empty() && flow.can_overflow() && lost) {
    lost->judgement = judged(lost->dropped);
  }
}

/// Adds shares of one run in proportion to their frames. They need not be independent, so their
/// limits are added too.
class WeightedMean {
 public:
  void add(const Estimate& share, double frames) {
    sum_ = {sum_.value + frames * share.value, sum_.low + frames * share.low,
            sum_.high + frames * share.high, sum_.standard_error + frames * share.standard_error};
    frames_ += frames;
  }
  [[nodiscard]] Estimate sum() const { return sum_; }
  [[nodiscard]] Estimate mean() const { return sum_.scaled(1 / frames_); }

 private:
  Estimate sum_;
  double frames_ = 0;
};

void join_judgement(const std::optional<Judgement>& own, std::optional<Judgement>& all) {
  if (own && all) {
    const bool same = all->requirement && all->requirement->value() == own->requirement->value();
    all = {same ? own->requirement : std::nullopt, std::max(all->verdict, own->verdict)};
  } else if (own) {
    all = own;
  }
}

/// Fills in the n-th entry for all flows together from those of the flows.
void summarise_all_flows(const Point& point, std::size_t index, Outcome& outcome) {
  MissResult& all = outcome.misses[index];
  all = {all.flow, all.deadline, all.finding, all.by_cause};
  all.on_delivery = true;
  all.in_a_row = 0;
  WeightedMean rate;
  std::map<int, WeightedMean> stations;
  bool every_flow = true;
  for (const Flow& flow : point.ring->flows()) {
    const std::span<MissResult> misses = misses_of(point, flow, outcome);
    if (misses.empty()) {
      every_flow = false;
      continue;
    }
    const MissResult& own = misses[std::min(index, misses.size() - 1)];
    const Estimate own_rate = frame_rate_of(flow, outcome);
    rate.add(own_rate, 1);
    join_judgement(own.judgement, all.judgement);
    all.asked = own.asked;
    all.on_delivery = all.on_delivery && own.on_delivery;
    all.in_a_row = all.in_a_row == 0 || all.in_a_row == own.in_a_row ? own.in_a_row : 1;
    for (std::size_t source = 0; source < own.stations.size(); ++source) {
      const Source& from = flow.sources[source];
      stations[from.station].add(
          own.stations[source].estimate,
          from.saturated ? own_rate.value / static_cast<double>(flow.sources.size()) : from.rate());
    }
  }
  for (const auto& [station, share] : stations) {
    all.stations.push_back({station, share.mean()});
  }
  all.per_year = misses_a_year(all.finding.estimate, rate.sum());
  add_main_cause(point, outcome, every_flow ? outcome.lost : std::nullopt, all);
}

std::vector<double> loads_of_stations(const RingModel& ring) {
  std::vector<double> loads(static_cast<std::size_t>(ring.stations()));
  for (const Flow& flow : ring.flows()) {
    for (const Source& source : flow.sources) {
      loads[static_cast<std::size_t>(source.station)] +=
          source.saturated ? HUGE_VAL : source.rate() * in_seconds(flow.frame.mean());
    }
  }
  return loads;
}

}  // namespace

std::span<MissResult> misses_of(const Point& point, const Flow& flow, Outcome& outcome) {
  if (!point.flows_apart) {
    return outcome.misses;
  }
  const auto own = [&](const MissResult& miss) { return miss.flow == flow.name; };
  const auto first = std::ranges::find_if(outcome.misses, own);
  return {first, std::find_if_not(first, outcome.misses.end(), own)};
}

std::vector<JudgedShare> judged_shares(const Outcome& outcome) {
  std::vector<JudgedShare> shares;
  const auto add = [&](std::string_view flow, const Estimate& share,
                       const std::optional<Judgement>& judgement) {
    if (judgement && (flow != all_flows || outcome.flows.empty())) {
      shares.push_back({std::string(flow), share, *judgement->requirement});
    }
  };
  const auto add_drops = [&](std::string_view flow, const std::optional<LostFrames>& lost) {
    if (lost) {
      add(flow, lost->dropped, lost->judgement);
    }
  };
  for (const MissResult& miss : outcome.misses) {
    add(miss.flow, miss.finding.estimate, miss.judgement);
  }
  add_drops(all_flows, outcome.lost);
  for (const FlowResult& flow : outcome.flows) {
    add_drops(flow.name, flow.lost);
  }
  return shares;
}

void add_summary(const Point& point, PointResult& result) {
  const std::vector<Flow>& flows = point.ring->flows();
  result.station_loads = loads_of_stations(*point.ring);
  result.station_numbers = point.ring->station_numbers();
  Verdict verdict = result.outcome ? Verdict::meets : Verdict::fails;
  if (result.outcome) {
    Outcome& outcome = *result.outcome;
    for (const Flow& flow : flows) {
      summarise_flow(point, flow, outcome);
    }
    for (std::size_t index = 0; point.flows_apart && index < outcome.misses.size() &&
                                outcome.misses[index].flow == all_flows;
         ++index) {
      summarise_all_flows(point, index, outcome);
    }
    for (const JudgedShare& own : judged_shares(outcome)) {
      verdict = std::max(verdict, verdict_of(own.share, own.requirement));
    }
  }
  if (has_requirement(flows) && !result.found) {
    result.verdict = verdict;
  }
}

}  // namespace fddisim
