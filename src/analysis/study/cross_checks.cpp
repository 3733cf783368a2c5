#include "analysis/study/cross_checks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/estimators/stopping.hpp"
#include "analysis/queueing/drrn_load.hpp"
#include "analysis/queueing/exact_tail.hpp"
#include "analysis/queueing/polling_tail.hpp"
#include "analysis/queueing/throughput.hpp"
#include "analysis/queueing/timed_token_bounds.hpp"
#include "analysis/queueing/waits.hpp"
#include "analysis/study/check_tolerances.hpp"
#include "analysis/study/drrn_subject.hpp"
#include "analysis/wording.hpp"

namespace fddisim {
namespace {

/// With fewer losses than this, their share of the time is too uneven for an interval to cover.
constexpr double many_losses = 1000;
/// The engines cut exponential times off, and the formulas do not. That can take away this much of
/// a miss probability: the chance of the cut-off, times a generous number of frames behind it.
const double cut_off_misses = 100 * std::exp(-Distribution::exponential_reach);

class Checklist {
 public:
  explicit Checklist(const Subject& subject) : bias_(bias_of_means(subject)) {}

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

  /// A miss probability needs no standard error: an upper limit agrees if the formula is under it.
  /// `doubt` is the share of the formula's figure by which the method may be off.
  void add_tail(std::string name, const ExactTail& exact, const std::optional<Estimate>& simulated,
                double doubt, double may_lack) {
    if (!simulated || !(simulated->low > 0 || simulated->high < 1)) {
      return;
    }
    const double expected = exact.probability.value();
    // A tail falls steeply, so that rounding a time moves it by log(1 / tail) times as much.
    const double steepness = expected > 0 ? 1 - std::log(expected) : 0;
    const double slack =
        (exact.relative_error + doubt + bias_ + steepness * time_rounding) * expected;
    checks_.push_back(
        {std::move(name), expected,
         std::isfinite(simulated->value) ? simulated->value : simulated->high,
         simulated->low - slack <= expected && expected <= simulated->high + slack + may_lack});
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
  const double doubt = few ? 1 : left_by_fade_out;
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
}

bool has_exponential_service(const PollingRing& ring) {
  const auto exponential = [](const Distribution& time) {
    return time.kind() == Distribution::Kind::exponential;
  };
  return exponential(ring.switchover) || std::ranges::any_of(ring.flows, exponential, &Flow::frame);
}

/// Holds the misses against `tails`, which are those of the ring with its losses, or else without.
void compare_tails(const PollingRing& ring, const ExactTails& tails, bool with_losses,
                   const Measures& measures, const Findings& found, Checklist& list) {
  const std::string_view proviso =
      ring.faults.token_loss.possible() && !with_losses ? " without losses" : "";
  double doubt = with_losses && (found.strata || found.injection) ? left_by_fade_out : 0;
  if (with_losses && found.injection) {
    // Its weights are right only to the first order in the share of affected passes.
    doubt += static_cast<double>(found.injection->affected_passes) * ring.faults.token_loss.value();
  }
  const double may_lack = has_exponential_service(ring) ? cut_off_misses : 0;
  const auto add = [&](const std::optional<ExactTail>& tail, MeasureId id, std::string_view what) {
    if (tail) {
      const Finding& finding = found.measures[id];
      list.add_tail(fmt::format("{} {}{}", tail->formula, what, proviso), *tail,
                    with_losses ? finding.for_checks : finding.error_free_for_checks, doubt,
                    may_lack);
    }
  };
  auto miss = measures.misses.begin();
  for (std::size_t flow = 0; flow < ring.flows.size(); ++flow) {
    const std::string owner = ring.flows.size() > 1 ? "of " + ring.flows[flow].name + " " : "";
    for (const std::optional<ExactTail>& tail : tails.of_flow[flow]) {
      add(tail, miss->id, owner + "at " + duration_text(miss->deadline));
      ++miss;
    }
  }
  for (std::size_t index = 0; index < measures.all_misses.size(); ++index) {
    const MeasureId id = measures.all_misses[index];
    if (std::ranges::count(measures.misses, id, &Measures::Miss::id) == 0) {
      add(tails.of_all[index], id,
          measures.all_misses.size() > 1 ? fmt::format("of all flows at deadline {}", index + 1)
                                         : "of all flows");
    }
  }
}

/// With the losses if a formula allows them; otherwise where the method has run the ring without.
void check_tails(const PollingRing& ring, const Measures& measures, const Findings& found,
                 Checklist& list) {
  if (ring.faults.token_loss.possible() && found.sound && has_wait_transforms(ring)) {
    return compare_tails(ring, exact_tails(ring), true, measures, found, list);
  }
  const bool ran_error_free = std::ranges::any_of(measures.misses, [&](const Measures::Miss& miss) {
    return found.measures[miss.id].error_free_for_checks.has_value();
  });
  if (ran_error_free) {
    PollingRing calm = ring;
    calm.faults = {};
    compare_tails(ring, exact_tails(calm), false, measures, found, list);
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
    check_tails(std::get<PollingRing>(ring), subject.measures, found, list);
  }
  return list.take();
}

}  // namespace fddisim
