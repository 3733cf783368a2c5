#include "analysis/reliability/monte_carlo/proportion.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>

namespace fddisim::reliability {

Estimate weighted_proportion(double known, std::span<const WeightedHits> strata,
                             Probability confidence) {
  namespace policies = boost::math::policies;
  const policies::policy<policies::promote_double<false>, policies::digits10<8>> quickly;
  const double tail = (1 - confidence.value()) / 2;
  double sum = known;
  CombinedError error;
  for (const auto& [weight, trials] : strata) {
    // The half-widths are found for the rarer outcome, which keeps their digits.
    const double rare = std::min(trials.hits, trials.count - trials.hits);
    const double common = trials.count - rare;
    const double share = rare / std::max(trials.count, 1.0);
    double fewer = rare > 0 ? share - boost::math::ibeta_inv(rare, common + 1, tail, quickly) : 0;
    double more = common > 0 ? boost::math::ibetac_inv(rare + 1, common, tail, quickly) - share : 1;
    if (rare != trials.hits) {
      std::swap(fewer, more);
    }
    sum += weight * trials.share();
    error.add({weight * fewer, weight * more,
               weight * std::sqrt(share * (1 - share) / std::max(trials.count, 1.0))});
  }
  // The weights are themselves rounded, which shows where enumeration leaves little else in doubt.
  const double rounding = sum < 1 || !strata.empty() ? 1e-11 * sum : 0;
  Estimate total = error.around(std::min(sum, 1.0));
  total.low = std::max(total.low - rounding, 0.0);
  total.high = std::min(total.high + rounding, 1.0);
  return total;
}

}  // namespace fddisim::reliability
