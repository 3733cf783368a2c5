#include "analysis/run/rare_stations.hpp"

#include <algorithm>
#include <span>

#include "analysis/study/summary.hpp"

namespace fddisim {
namespace {

/// The point with deadlines only at the sources that lack precision, and their number.
std::pair<Point, std::size_t> with_open_stations(const Point& point, PointResult& result) {
  std::vector<Flow> flows;
  std::size_t count = 0;
  for (const Flow& flow : point.ring->flows()) {
    Flow open = flow;
    open.sources.clear();
    open.rule.requirement.reset();
    Flow rest = open;
    rest.name += " (elsewhere)";
    rest.deadlines.clear();
    for (std::size_t source = 0; source < flow.sources.size(); ++source) {
      const bool lacks =
          std::ranges::any_of(misses_of(point, flow, *result.outcome), [&](const MissResult& miss) {
            return source < miss.stations.size() &&
                   !result.negligible(miss.stations[source].estimate) &&
                   miss.stations[source].estimate.relative_width() >
                       rougher_station * point.settings.precision;
          });
      (lacks ? open : rest).sources.push_back(flow.sources[source]);
    }
    count += open.sources.size();
    flows.insert(flows.end(), {open, rest});
  }
  std::erase_if(flows, [](const Flow& flow) { return flow.sources.empty(); });
  Point trial = point;
  trial.ring = point.ring->with_flows(flows);
  trial.flows_apart = true;
  trial.settings.extrapolate.clear();
  trial.settings.validate = false;
  return {trial, count};
}

bool stations_are_precise(const Point& point, const PointResult& result) {
  return std::ranges::all_of(result.outcome->misses, [&](const MissResult& miss) {
    return std::ranges::all_of(miss.stations, [&](const StationMisses& own) {
      return own.estimate.relative_width() <= point.settings.precision;
    });
  });
}

/// Takes the narrower interval of each station that both have.
void take_narrower(const MissResult& other, MissResult& miss) {
  for (const auto& [station, estimate] : other.stations) {
    Estimate& own = std::ranges::find(miss.stations, station, &StationMisses::station)->estimate;
    own = estimate.high - estimate.low < own.high - own.low ? estimate : own;
  }
}

}  // namespace

void refine_rare_stations(const Point& point, Trials& trials, PointResult& result) {
  if (point.settings.until_verdict || point.settings.passes) {
    return;
  }
  for (std::size_t before = SIZE_MAX; result.answered;) {
    const auto [trial, count] = with_open_stations(point, result);
    if (count == 0) {
      result.converged = result.converged && stations_are_precise(point, result);
      return;
    }
    if (count >= before || trials.spent()) {
      result.converged = result.answered = false;
      result.warnings.emplace_back(
          "some stations that miss far less often than others have only a rough figure; raise "
          "estimator.max_time, or ask for less precision");
      return;
    }
    before = count;
    trials.listener().decided(
        "{} sources get a run of their own, because they miss far less often than the rest", count);
    PointResult other = trials.run(trial);
    for (const Flow& flow : point.ring->flows()) {
      const std::span<MissResult> own = misses_of(point, flow, *result.outcome);
      for (std::size_t deadline = 0;
           const MissResult& miss : misses_of(trial, flow, *other.outcome)) {
        take_narrower(miss, own[deadline++]);
      }
    }
    take_over_faults(other, "for the stations that seldom miss", result);
  }
}

}  // namespace fddisim
