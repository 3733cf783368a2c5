#include "analysis/statistics/moments.hpp"

#include <algorithm>
#include <boost/accumulators/accumulators.hpp>
#include <boost/accumulators/statistics/mean.hpp>
#include <boost/accumulators/statistics/stats.hpp>
#include <boost/accumulators/statistics/sum.hpp>
#include <cstddef>

namespace fddisim {

namespace acc = boost::accumulators;

// Two passes: Boost's running variance divides for every pair, and its lazy one cancels.
Moments Moments::of(std::span<const double> x, std::span<const double> y) {
  using Mean = acc::accumulator_set<double, acc::stats<acc::tag::mean>>;
  using Sum = acc::accumulator_set<double, acc::stats<acc::tag::sum>>;
  if (x.empty()) {
    return {};
  }
  Mean of_x;
  Mean of_y;
  for (std::size_t pair = 0; pair < x.size(); ++pair) {
    of_x(x[pair]);
    of_y(y[pair]);
  }
  const double mean_x = acc::mean(of_x);
  const double mean_y = acc::mean(of_y);
  Sum xx;
  Sum xy;
  Sum yy;
  for (std::size_t pair = 0; pair < x.size(); ++pair) {
    const double dx = x[pair] - mean_x;
    const double dy = y[pair] - mean_y;
    xx(dx * dx);
    xy(dx * dy);
    yy(dy * dy);
  }
  return {static_cast<double>(x.size()), mean_x, mean_y, acc::sum(xx), acc::sum(xy), acc::sum(yy)};
}

// The pairwise update: each centred sum gains dx dy n1 n2 / (n1 + n2) from the shift of the means.
Moments& Moments::operator+=(const Moments& other) {
  if (other.count == 0) {
    return *this;
  }
  const double share = other.count / (count + other.count);
  const double dx = other.mean_x - mean_x;
  const double dy = other.mean_y - mean_y;
  xx += other.xx + dx * dx * count * share;
  xy += other.xy + dx * dy * count * share;
  yy += other.yy + dy * dy * count * share;
  mean_x += dx * share;
  mean_y += dy * share;
  count += other.count;
  return *this;
}

double Moments::residual_variance(double ratio) const {
  return count < 2 ? 0 : std::max(0.0, xx - 2 * ratio * xy + ratio * ratio * yy) / (count - 1);
}

}  // namespace fddisim
