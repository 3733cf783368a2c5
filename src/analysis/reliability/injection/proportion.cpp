#include "analysis/reliability/injection/proportion.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>

namespace fddisim::reliability {

Estimate weighted_proportion(double known, std::span<const WeightedTrials> strata,
                             Probability confidence) {
  namespace policies = boost::math::policies;
  const policies::policy<policies::promote_double<false>, policies::digits10<8>> quickly;
  const double tail = (1 - confidence.value()) / 2;
  Estimate total{known, 0, 0, 0};
  double below = 0;
  double above = 0;
  for (const auto& [weight, trials] : strata) {
    // The arms are found for the rarer outcome, which keeps their digits.
    const double rare = std::min(trials.hits, trials.count - trials.hits);
    const double common = trials.count - rare;
    const double share = rare / std::max(trials.count, 1.0);
    double fewer = rare > 0 ? share - boost::math::ibeta_inv(rare, common + 1, tail, quickly) : 0;
    double more = common > 0 ? boost::math::ibetac_inv(rare + 1, common, tail, quickly) - share : 1;
    if (rare != trials.hits) {
      std::swap(fewer, more);
    }
    total.value += weight * trials.share();
    below = std::hypot(below, weight * fewer);
    above = std::hypot(above, weight * more);
    total.standard_error =
        std::hypot(total.standard_error,
                   weight * std::sqrt(share * (1 - share) / std::max(trials.count, 1.0)));
  }
  // The weights are themselves rounded, which shows where a census leaves little else in doubt.
  const double rounding = total.value < 1 || !strata.empty() ? 1e-11 * total.value : 0;
  total.value = std::min(total.value, 1.0);
  total.low = std::max(total.value - below - rounding, 0.0);
  total.high = std::min(total.value + above + rounding, 1.0);
  return total;
}

}  // namespace fddisim::reliability
