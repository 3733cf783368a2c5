#include "analysis/study/cross_checks.hpp"

#include <fmt/core.h>

#include <cmath>
#include <utility>

#include "analysis/estimators/stopping.hpp"
#include "analysis/queueing/throughput.hpp"
#include "analysis/queueing/waits.hpp"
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

}  // namespace

std::vector<Check> cross_checks(const PollingRing& ring, const Subject& subject,
                                const Findings& found) {
  Checklist list(subject);
  if (static_cast<double>(found.passes) >= 10 * least_passes(subject)) {
    check_throughput(ring, subject, found, list);
    check_waits(ring, subject.measures, found, list);
  }
  return list.take();
}

}  // namespace fddisim
