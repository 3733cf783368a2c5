#include "analysis/run/bottleneck.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// Names the cause with the largest upper half-width; empty if the causes are not known.
std::string widest_cause(const MissResult& miss) {
  const auto open = [](const auto& cause) { return cause.estimate.high - cause.estimate.value; };
  if (!miss.by_cause.empty()) {
    return words_of(std::ranges::max(miss.by_cause, {}, open).name());
  }
  if (miss.finding.causes.empty()) {
    return "";
  }
  const LossShare cause = std::ranges::max(miss.finding.causes, {}, open);
  return cause.losses == 0 ? "queueing without a token loss"
                           : fmt::format("episodes of {}{} token loss{}", cause.losses,
                                         cause.or_more ? " or more" : "",
                                         cause.losses > 1 || cause.or_more ? "es" : "");
}

/// What to do about the least precise figure. It and its cause may be empty.
std::string advice_on(const std::string& figure, const std::string& cause) {
  if (figure.empty()) {
    return "; raise estimator.max_time";
  }
  return fmt::format(
      ". It was held up by {}{}. Raise estimator.max_time, or ask for less precision", figure,
      cause.empty() ? "" : ", above all those from " + cause);
}

std::string misses_name(const MissResult& miss) {
  return fmt::format("the misses of flow {}{}", miss.flow,
                     miss.deadline ? " at " + duration_text(*miss.deadline) : "");
}

}  // namespace

std::string bottleneck_text(const Settings& settings, const Outcome& outcome,
                            std::span<const int> station_numbers) {
  std::string figure;
  std::string cause;
  double widest = settings.precision;
  const auto wider = [&](const Estimate& estimate, double floor) {
    if (estimate.high <= floor || estimate.relative_width() <= widest) {
      return false;
    }
    widest = estimate.relative_width();
    return true;
  };
  const double floor = std::max(settings.floor, settings.ignore_below);
  for (const MissResult& miss : outcome.misses) {
    if (wider(miss.finding.estimate, floor)) {
      figure = misses_name(miss);
      cause = widest_cause(miss);
      cause = cause.empty() && !outcome.injection ? "queueing or token loss" : cause;
    }
  }
  for (const MissResult& miss : outcome.misses) {
    for (const auto& [station, estimate] :
         figure.empty() ? miss.stations : std::vector<StationMisses>{}) {
      if (wider(estimate, floor)) {
        figure = fmt::format("the misses of station {}", number_of(station_numbers, station));
      }
    }
  }
  const auto consider_drops = [&](std::string_view flow, const std::optional<LostFrames>& lost) {
    if (lost && lost->buffered && wider(lost->dropped, floor)) {
      figure = fmt::format("the dropped frames of flow {}", flow);
      cause = "overflowing buffers";
    }
  };
  consider_drops(all_flows, outcome.lost);
  for (const FlowResult& flow : outcome.flows) {
    consider_drops(flow.name, flow.lost);
  }
  if (outcome.misses.empty() && wider(outcome.mean_wait.estimate, 0)) {
    figure = "the mean wait";
    cause = "";
  }
  return advice_on(figure, cause);
}

}  // namespace fddisim
