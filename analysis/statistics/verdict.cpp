#include "analysis/statistics/verdict.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/statistics/ratio.hpp"

namespace fddisim {

Verdict verdict_of(const Estimate& share, Probability requirement) {
  if (share.high <= requirement.value()) {
    return Verdict::meets;
  }
  return share.low > requirement.value() ? Verdict::fails : Verdict::undecided;
}

double widening_at_look(Probability confidence, int look) {
  // Early intervals rest on few samples. So the early looks get only a fifth of the chance that is
  // left for them, and the quantiles are those of a small sample.
  constexpr double early_share = 0.2;
  constexpr double degrees_of_freedom = 30;
  const double chance = early_share * (1 - confidence.value()) / (look * (look + 1.0));
  return student_quantile(degrees_of_freedom, Probability(1 - std::max(chance, 1e-15))) /
         student_quantile(degrees_of_freedom, confidence);
}

Estimate widened(const Estimate& share, double factor) {
  Estimate wide = share;
  wide.high = share.value + factor * factor * (share.high - share.value);
  if (share.value > 0) {
    wide.low = share.value * std::pow(share.low / share.value, factor);
    wide.high = std::min(wide.high, share.value * std::pow(share.high / share.value, factor));
  }
  return wide;
}

double half_width_for_verdict(double value, double requirement, double factor) {
  const double logarithmic =
      value > 0 ? value * std::abs(std::pow(requirement / value, 1 / factor) - 1) : 0;
  return std::max(logarithmic, (requirement - value) / (factor * factor));
}

}  // namespace fddisim
