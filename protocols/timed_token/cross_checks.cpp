#include <algorithm>
#include <cmath>
#include "protocols/timed_token/formulas/bounds.hpp"
#include "protocols/timed_token/timed_token_model.hpp"

// R1 to R5 are the results that docs/timed-token.md lists.

namespace fddisim {

namespace {

/// Checks that all that is offered is sent, and that the mean rotation is latency / (1 - load).
/// Each capture adds a token time, which that formula leaves out.
void check_offered(const TimedTokenRing& ring, const Measures& measures, const Findings& found,
                   Checklist& list) {
  double load = 0;
  std::vector<double> rates(ring.stations.size());
  for (const Flow& flow : ring.flows) {
    for (const Source& source : flow.sources) {
      load += source.rate() * in_seconds(flow.frame.mean());
      rates[static_cast<std::size_t>(source.station)] += source.rate();
    }
  }
  const std::string proviso = ring.token_loss().possible() ? " without losses" : "";
  list.add("utilisation" + proviso, load,
           found.measures[measures.utilisation].error_free_for_checks);
  const std::optional<Estimate>& pass = found.measures[measures.pass_time].error_free_for_checks;
  if (!pass) {
    return;
  }
  const Estimate rotation = pass->scaled(ring.size());
  double most_captures = 0;
  for (const double rate : rates) {
    most_captures += std::min(1.0, rate * rotation.high);
  }
  const double token_time_error = most_captures * in_seconds(ring.token_time) / (1 - load) / 2;
  list.add("mean rotation" + proviso, in_seconds(ring.latency()) / (1 - load) + token_time_error,
           rotation, token_time_error);
}

/// Checks the efficiency (R2), where one flow of equal frames saturates the ring and a holding time
/// has room for several.
void check_saturated(const TimedTokenRing& ring, const Measures& measures, const Findings& found,
                     Checklist& list) {
  const Flow& flow = ring.flows.front();
  const Ticks holding = ring.ttrt() - ring.latency();
  if (ring.flows.size() > 1 || flow.access.synchronous || flow.frame.min() < flow.frame.max() ||
      holding < 4 * flow.frame.max() ||
      ring.thresholds.at(static_cast<std::size_t>(flow.access.priority)) > Ticks{0}) {
    return;
  }
  const auto active = static_cast<int>(flow.sources.size());
  const double efficiency = saturated_frames(ring, active, flow.frame.mean()).efficiency;
  // The overrun that R2 gives to every holder is shared among some, each with a token time.
  const double slack = 0.002 + std::abs(efficiency - saturated_fluid(ring, active).efficiency) +
                       std::min<double>(active, holding / Seconds(flow.frame.max())) *
                           (ring.token_time / Seconds(ring.ttrt()));
  list.add("efficiency (R2)", efficiency,
           found.measures[measures.utilisation].error_free_for_checks, slack);
}

}  // namespace

void TimedTokenModel::cross_check(const Job& job, const Findings& found, Checklist& list) const {
  // The formulas leave out claims that start with no token lost. Those come from unbounded
  // rotations, from errors in more than 1 % of rotations, or from a TVX that is too short.
  const Ticks frame = std::max(longest_frame(ring, false), longest_frame(ring, true));
  const bool few_errors = ring.frame_hazard(frame) * ring.size() < 0.01;
  if (!rotations_bounded(ring) || !few_errors || ring.latency() + 2 * frame >= ring.tvx) {
    return;
  }
  if (any_source(ring.flows, &Source::saturated)) {
    check_saturated(ring, job.model.measures, found, list);
  } else if (!any_source(ring.flows, &Source::buffered)) {
    check_offered(ring, job.model.measures, found, list);
  }
  if (!ring.faults.duplicate_token.possible()) {
    list.add_bound("bound on a rotation (R4)", longest_rotation(ring), job.peaks.rotation);
  }
}

}  // namespace fddisim
