#include "analysis/study/cross_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/estimators/stopping.hpp"
#include "analysis/queueing/drrn_load.hpp"
#include "analysis/queueing/throughput.hpp"
#include "analysis/queueing/timed_token_bounds.hpp"
#include "analysis/queueing/waits.hpp"
#include "analysis/study/drrn_subject.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// The engines' rounding of random times stays below this share of any mean.
constexpr double rounding = 1e-5;
/// Periodic sources have hardly any variance, so that it shows where a ring's run cuts a period.
constexpr double edge_effect = 2e-3;
/// With fewer losses than this, their share of the time is too uneven for an interval to cover.
constexpr double many_losses = 1000;

class Checklist {
 public:
  explicit Checklist(const Subject& subject) : bias_(subject.has_phases ? edge_effect : rounding) {}

  /// `slack` widens the interval, in the units of the estimate.
  void add(std::string name, double expected, const std::optional<Estimate>& simulated,
           double slack = 0) {
    if (!simulated || !std::isfinite(simulated->standard_error)) {
      return;
    }
    slack += bias_ * expected;
    checks_.push_back({std::move(name), expected, simulated->value,
                       simulated->low - slack <= expected && expected <= simulated->high + slack});
  }

  void add_bound(std::string name, Seconds bound, Seconds longest) {
    checks_.push_back({std::move(name), in_seconds(bound), in_seconds(longest), longest <= bound});
  }

  std::vector<Check> take() { return std::move(checks_); }

 private:
  double bias_;
  std::vector<Check> checks_;
};

void check_throughput(const PollingRing& ring, const Subject& subject, const Findings& found,
                      Checklist& list) {
  const Finding& pass_time = found.measures[subject.measures.pass_time];
  const Finding& utilisation = found.measures[subject.measures.utilisation];
  const double stations = ring.stations();
  const Throughput calm = throughput(ring, Probability{});
  if (!found.sound) {
    if (pass_time.error_free_for_checks) {
      list.add("mean rotation without losses", stations * in_seconds(calm.pass_time),
               pass_time.error_free_for_checks->scaled(stations));
    }
    list.add("utilisation without losses", calm.utilisation, utilisation.error_free_for_checks);
    return;
  }
  const Throughput exact = throughput(ring, ring.faults.token_loss);
  // The share of what losses do to the means that a correct run may get wrong: all of it if they
  // were left to chance and few, and otherwise what an affected period may leave out.
  const bool few =
      found.chance_losses && *found.chance_losses * subject.scales.rare_loss.chance < many_losses;
  const double doubt = few ? 1 : 0.02;
  const double lost_time = std::abs(1 - calm.pass_time / exact.pass_time);
  const double rotation = stations * in_seconds(exact.pass_time);
  list.add("mean rotation", rotation, pass_time.for_checks.scaled(stations),
           doubt * lost_time * rotation);
  list.add("utilisation", exact.utilisation, utilisation.for_checks, doubt * lost_time);
}

void check_waits(const PollingRing& ring, const Measures& measures, const Findings& found,
                 Checklist& list) {
  const std::string proviso = ring.faults.token_loss.possible() ? " without losses" : "";
  const auto error_free = [&](MeasureId id) { return found.measures[id].error_free_for_checks; };
  if (const std::optional<Seconds> wait = symmetric_mean_wait(ring)) {
    list.add("mean wait" + proviso, in_seconds(*wait), error_free(measures.mean_wait));
  } else if (const std::optional<ConservationLaw> law = conservation_law(ring)) {
    list.add("pseudo-conservation law" + proviso, in_seconds(law->total),
             error_free(measures.weighted_wait));
  }
  for (const Measures::Miss& miss : measures.misses) {
    if (const std::optional<Probability> tail = one_station_tail(ring, miss.deadline)) {
      list.add(fmt::format("one-station tail at {}{}", duration_text(miss.deadline), proviso),
               tail->value(), error_free(miss.id));
    }
  }
}

/// R7, and that all that is offered is sent. Each capture adds a token time, which R7 leaves out.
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
  const std::string proviso = ring.token_fault().possible() ? " without losses" : "";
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
  const double doubt = most_captures * in_seconds(ring.token_time) / (1 - load) / 2;
  list.add("mean rotation" + proviso, in_seconds(ring.latency()) / (1 - load) + doubt, rotation,
           doubt);
}

/// R2, where one flow of equal frames saturates the ring and a holding time has room for several.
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

void check_mac(const TimedTokenRing& ring, const Job& job, const Findings& found, Checklist& list) {
  // Otherwise claims may start with no token lost, and take time that no formula has.
  const Ticks frame = std::max(longest_frame(ring, false), longest_frame(ring, true));
  const bool few_errors = ring.frame_hazard(frame) * ring.size() < 0.01;
  if (!rotations_bounded(ring) || !few_errors || ring.latency() + 2 * frame >= ring.tvx) {
    return;
  }
  if (any_source(ring.flows, &Source::saturated)) {
    check_saturated(ring, job.subject.measures, found, list);
  } else if (!any_source(ring.flows, &Source::buffered)) {
    check_offered(ring, job.subject.measures, found, list);
  }
  if (!ring.faults.duplicate_token.possible()) {
    list.add_bound("bound on a rotation (R4)", longest_rotation(ring), job.peaks.rotation);
  }
}

void check_drrn(const DrrnRing& ring, const Measures& measures, const Findings& found,
                Checklist& list) {
  const std::optional<Estimate>& pass = found.measures[measures.pass_time].error_free_for_checks;
  if (!pass || any_source(ring.flows, &Source::buffered) ||
      any_source(ring.flows, &Source::saturated)) {
    return;
  }
  const std::string proviso = ring.token_fault().possible() ? " without losses" : "";
  list.add("utilisation" + proviso, capacity(ring, {}).offered,
           found.measures[measures.utilisation].error_free_for_checks);
  list.add("mean rotation" + proviso, ring.size() * in_seconds(mean_pass_time(ring, {})),
           pass->scaled(ring.size()));
}

}  // namespace

std::vector<Check> cross_checks(const RingModel& ring, const Job& job, const Findings& found) {
  const Subject& subject = job.subject;
  Checklist list(subject);
  if (static_cast<double>(found.passes) < 10 * least_passes(subject)) {
    return {};
  }
  if (const auto* timed = std::get_if<TimedTokenRing>(&ring)) {
    check_mac(*timed, job, found, list);
  } else if (const auto* drrn = std::get_if<DrrnRing>(&ring)) {
    check_drrn(*drrn, subject.measures, found, list);
  } else if (!any_source(flows_of(ring), &Source::buffered)) {
    check_throughput(std::get<PollingRing>(ring), subject, found, list);
    check_waits(std::get<PollingRing>(ring), subject.measures, found, list);
  }
  return list.take();
}

}  // namespace fddisim
