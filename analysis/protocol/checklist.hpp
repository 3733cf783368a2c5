#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <utility>
#include <vector>
#include "analysis/estimators/findings.hpp"
#include "analysis/protocol/check_tolerances.hpp"
#include "analysis/queueing/tail_figure.hpp"
#include "analysis/sampling/job.hpp"

namespace fddisim {

/// Collects the cross-checks of a run. Give it estimates at `checking_confidence`, such as
/// Finding::for_checks. One that is missing, or has no standard error, is skipped.
class Checklist {
 public:
  explicit Checklist(const SimulationModel& model) : bias_(bias_of_means(model)) {}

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

  /// Compares a miss probability with a formula. It needs no standard error: an upper limit agrees
  /// if the formula is under it. `method_error` is the share of the exact figure by which the
  /// method may be off, and `may_lack` is the probability that the simulation may leave out.
  void add_tail(std::string name, const ExactTail& exact, const std::optional<Estimate>& simulated,
                double method_error, double may_lack) {
    if (!simulated || !(simulated->low > 0 || simulated->high < 1)) {
      return;
    }
    const double expected = exact.probability.value();
    // A tail falls steeply, so that rounding a time moves it by log(1 / tail) times as much.
    const double steepness = expected > 0 ? 1 - std::log(expected) : 0;
    const double slack =
        (exact.relative_error + method_error + bias_ + steepness * time_rounding) * expected;
    checks_.push_back(
        {std::move(name), expected,
         std::isfinite(simulated->value) ? simulated->value : simulated->high,
         simulated->low - slack <= expected && expected <= simulated->high + slack + may_lack});
  }

  /// The longest time that was seen must not exceed a proved bound.
  void add_bound(std::string name, Seconds bound, Seconds longest) {
    checks_.push_back({std::move(name), in_seconds(bound), in_seconds(longest), longest <= bound});
  }

  std::vector<Check> take() { return std::move(checks_); }

 private:
  double bias_;
  std::vector<Check> checks_;
};

}  // namespace fddisim
