#include "sim/renewals.hpp"

#include <algorithm>
#include <boost/random/beta_distribution.hpp>
#include <boost/random/binomial_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>

namespace fddisim {
namespace {

/// A Poisson or a binomial draw costs about as much as this many single draws.
constexpr std::int64_t draws_per_sum = 24;
/// Up to this count, Boost's Poisson and binomial samplers keep six digits of every probability.
constexpr std::int64_t most_at_once = 1'000'000'000;
/// A sum over a histogram costs a binomial draw for each value, so only short ones qualify.
constexpr std::size_t most_values = 8;

/// The ends of exponential times form a Poisson process, which has no memory at the end of a span.
Renewals exponential_renewals(const Distribution& time, Seconds span, std::int64_t most,
                              Random& random) {
  span = std::min(span, static_cast<double>(std::min(most, most_at_once)) * time.mean());
  const double expected = span / time.mean();
  if (expected < draws_per_sum) {
    return {};
  }
  const std::int64_t ends = boost::random::poisson_distribution<std::int64_t>(expected)(random);
  if (ends < most) {
    return {ends + 1, nearest_tick(span) + time.draw(random)};
  }
  // Given their number, the ends are uniform, and the k-th of them has a beta distribution.
  const boost::random::beta_distribution<double> share(static_cast<double>(most),
                                                       static_cast<double>(ends + 1 - most));
  return {most, nearest_tick(span * share(random))};
}

/// Sums as many draws as are sure to fit into `span`. The counts of the values are multinomial.
Renewals histogram_renewals(const Distribution& time, Ticks span, std::int64_t most,
                            Random& random) {
  const std::int64_t count = std::min({span / time.max(), most, most_at_once});
  if (count < 4 * draws_per_sum) {
    return {};
  }
  const std::span<const Distribution::Bin> bins = time.histogram_bins();
  Renewals renewals{count};
  std::int64_t left = count;
  double weight_left = 1;
  for (const Distribution::Bin& bin : bins.first(bins.size() - 1)) {
    const double chance = std::clamp(bin.weight / weight_left, 0.0, 1.0);
    const std::int64_t own =
        boost::random::binomial_distribution<std::int64_t>(left, chance)(random);
    renewals.sum += own * bin.low;
    left -= own;
    weight_left -= bin.weight;
  }
  renewals.sum += left * bins.back().low;
  return renewals;
}

}  // namespace

bool has_known_sums(const Distribution& time) {
  if (time.kind() != Distribution::Kind::histogram) {
    return time.memoryless();
  }
  return time.histogram_bins().size() <= most_values &&
         std::ranges::all_of(time.histogram_bins(),
                             [](const Distribution::Bin& bin) { return bin.low == bin.high; });
}

Renewals draw_renewals(const Distribution& time, Ticks span, std::int64_t most, Random& random) {
  return time.kind() == Distribution::Kind::exponential
             ? exponential_renewals(time, span, most, random)
             : histogram_renewals(time, span, most, random);
}

}  // namespace fddisim
