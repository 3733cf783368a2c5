#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include "analysis/wording.hpp"
#include "protocols/polling/formulas/exact_tail.hpp"
#include "protocols/polling/formulas/polling_tail.hpp"
#include "protocols/polling/formulas/throughput.hpp"
#include "protocols/polling/formulas/waits.hpp"
#include "protocols/polling/polling_model.hpp"

namespace fddisim {

namespace {

/// With fewer losses than this, their share of the time is too uneven for an interval to cover.
constexpr double many_losses = 1000;
/// The engines cut exponential times off, and the formulas do not. That can take away this much of
/// a miss probability: the chance of the cut-off, times a generous number of frames behind it.
const double cut_off_misses = 100 * std::exp(-Distribution::exponential_reach);

void check_throughput(const PollingRing& ring, const SimulationModel& model, const Findings& found,
                      Checklist& list) {
  const Finding& pass_time = found.measures[model.measures.pass_time];
  const Finding& utilisation = found.measures[model.measures.utilisation];
  const double stations = ring.stations();
  const Throughput loss_free = throughput(ring, Probability{});
  if (!found.sound) {
    if (pass_time.error_free_for_checks) {
      list.add("mean rotation without losses", stations * in_seconds(loss_free.pass_time),
               pass_time.error_free_for_checks->scaled(stations));
    }
    list.add("utilisation without losses", loss_free.utilisation,
             utilisation.error_free_for_checks);
    return;
  }
  const Throughput exact = throughput(ring, ring.faults.token_loss);
  // The share of what losses do to the means that a correct run may get wrong: all of it if they
  // were left to chance and few, and otherwise what an affected period may leave out.
  const bool few =
      found.chance_losses && *found.chance_losses * model.scales.rare_loss.chance < many_losses;
  const double method_error = few ? 1 : left_by_fade_out;
  const double lost_time = std::abs(1 - loss_free.pass_time / exact.pass_time);
  const double rotation = stations * in_seconds(exact.pass_time);
  list.add("mean rotation", rotation, pass_time.for_checks.scaled(stations),
           method_error * lost_time * rotation);
  list.add("utilisation", exact.utilisation, utilisation.for_checks, method_error * lost_time);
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
  double method_error = with_losses && (found.strata || found.injection) ? left_by_fade_out : 0;
  if (with_losses && found.injection) {
    // Injection's weights are right only to the first order in the share of affected passes.
    method_error +=
        static_cast<double>(found.injection->affected_passes) * ring.faults.token_loss.value();
  }
  const double may_lack = has_exponential_service(ring) ? cut_off_misses : 0;
  const auto add = [&](const std::optional<ExactTail>& tail, MeasureId id, std::string_view what) {
    if (tail) {
      const Finding& finding = found.measures[id];
      list.add_tail(fmt::format("{} {}{}", tail->formula, what, proviso), *tail,
                    with_losses ? finding.for_checks : finding.error_free_for_checks, method_error,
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

/// Checks the miss probabilities: with losses if a formula allows them, and otherwise against the
/// error-free stream, if the method ran one.
void check_tails(const PollingRing& ring, const Measures& measures, const Findings& found,
                 Checklist& list) {
  if (ring.faults.token_loss.possible() && found.sound && has_wait_transforms(ring)) {
    return compare_tails(ring, exact_tails(ring), true, measures, found, list);
  }
  const bool ran_error_free = std::ranges::any_of(measures.misses, [&](const Measures::Miss& miss) {
    return found.measures[miss.id].error_free_for_checks.has_value();
  });
  if (ran_error_free) {
    PollingRing loss_free = ring;
    loss_free.faults = {};
    compare_tails(ring, exact_tails(loss_free), false, measures, found, list);
  }
}

}  // namespace

// A formula that allows no losses is checked where the method has run the ring without.
void PollingModel::cross_check(const Job& job, const Findings& found, Checklist& list) const {
  if (!any_source(ring.flows, &Source::buffered)) {
    check_throughput(ring, job.model, found, list);
    check_waits(ring, job.model.measures, found, list);
    check_tails(ring, job.model.measures, found, list);
  }
}

}  // namespace fddisim
