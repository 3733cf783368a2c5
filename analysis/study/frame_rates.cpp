#include "analysis/study/frame_rates.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/protocol/check_tolerances.hpp"
#include "analysis/protocol/scales.hpp"

namespace fddisim {
namespace {

/// The most frames that a flow's count may gain or lose by one event, such as a burst or a pause.
/// A random time counts by its length-biased mean.
double frames_in_a_clump(const Flow& flow) {
  double independent = 0;
  double on_shared_clock = 0;
  for (const Source& source : flow.sources) {
    if (source.replay) {
      on_shared_clock += source.message * static_cast<double>(source.replay->frames.size());
      continue;
    }
    Seconds span = length_biased_mean(source.gap);
    if (const OnOff* bursts = source.bursts.get()) {
      span += length_biased_mean(bursts->on) + bursts->duty() * length_biased_mean(bursts->off);
    }
    const double frames = source.message * span.count() / in_seconds(source.gap.mean());
    on_shared_clock += source.phase ? frames : 0;
    independent = std::max(independent, frames);
  }
  return std::max(independent, on_shared_clock);
}

/// The passes of the stream that has most of the weight: the one in which no loss is forced.
double unforced_passes(const Findings& found) {
  if (found.strata) {
    return static_cast<double>(found.strata->strata.front().passes);
  }
  const Passes plain = found.passes - (found.splitting ? found.splitting->passes : 0);
  return static_cast<double>(plain) * (found.injection ? 1 - found.injection->allocation : 1);
}

/// The share of all passes that the method takes from episodes with forced losses.
double forced_share(const SimulationModel& model, const Findings& found) {
  Passes affected = found.injection ? found.injection->affected_passes : 0;
  affected = found.strata ? found.strata->affected_passes : affected;
  return std::min(1.0, static_cast<double>(affected) * model.token_loss.value());
}

/// Frames per second that leave a flow's queues, and the half-width at the checking confidence.
struct Departures {
  double rate;
  double half_width;
};

/// Where the method's assumptions have failed, only its error-free stream is used.
std::optional<Departures> departures_of(const Measures::OfFlow& ids, const Findings& found) {
  const auto figure = [&](MeasureId id) {
    const Finding& finding = found.measures[id];
    return found.sound ? finding.for_checks : finding.error_free_for_checks;
  };
  const std::optional<Estimate> sent = figure(ids.frame_rate);
  if (!sent || !std::isfinite(sent->standard_error)) {
    return {};
  }
  const Departures sent_only{sent->value, sent->value > 0 ? sent->half_width() : 0};
  const std::optional<Estimate> dropped = ids.lost ? figure(ids.lost->dropped) : std::nullopt;
  if (!dropped || !(dropped->value > 0)) {
    return sent_only;
  }
  if (dropped->value >= 1) {
    return {};
  }
  // The two errors are correlated, so they add in full.
  const double kept = 1 - dropped->value;
  const double rate = sent_only.rate / kept;
  return Departures{rate, (sent_only.half_width + rate * dropped->half_width()) / kept};
}

}  // namespace

std::vector<Check> check_frame_rates(const std::vector<Flow>& flows, const SimulationModel& model,
                                     const Findings& found) {
  const Measures& measures = model.measures;
  const double seconds = unforced_passes(found) * found.measures[measures.pass_time].estimate.value;
  // An event that a run should meet this often escapes it with the chance of a false alarm, which
  // the flows share (Bonferroni). A normal quantile grows as the root of that number.
  const double for_one_flow = -std::log1p(-checking_confidence.value());
  const double unseen_events = for_one_flow + std::log(static_cast<double>(flows.size()));
  const double widening = std::sqrt(unseen_events / for_one_flow);
  const double bias =
      bias_of_means(model) + (found.sound ? left_by_fade_out * forced_share(model, found) : 0);

  std::vector<Check> checks;
  for (std::size_t index = 0; index < flows.size() && seconds > 0; ++index) {
    const Flow& flow = flows[index];
    const std::optional<Departures> left = departures_of(measures.of_flow[index], found);
    if (!left || std::ranges::any_of(flow.sources, &Source::saturated)) {
      continue;
    }
    const double offered = flow.rate();
    // A count that came out low has too low a variance as well; this restores it, as a score
    // interval does.
    const double restored = left->rate > 0 ? std::sqrt(std::max(1.0, offered / left->rate)) : 1;
    const double tolerance = widening * restored * left->half_width + bias * offered +
                             unseen_events * frames_in_a_clump(flow) / seconds;
    const bool agrees = std::abs(left->rate - offered) <= tolerance;
    if (tolerance < offered || !agrees) {
      checks.push_back(
          {fmt::format("frame rate of {}{}", flow.name, found.sound ? "" : " without losses"),
           offered, left->rate, agrees});
    }
  }
  return checks;
}

double missing_share(const std::vector<Check>& frame_rates) {
  double most_missing = 0;
  for (const Check& check : frame_rates) {
    most_missing = std::max(most_missing, check.agrees ? 0 : 1 - check.simulated / check.expected);
  }
  return most_missing;
}

}  // namespace fddisim
