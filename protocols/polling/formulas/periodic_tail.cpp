#include "protocols/polling/formulas/periodic_tail.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <cmath>

namespace fddisim {
namespace {

/// With a larger error than this, the token's phase is too far from uniform for the formula.
constexpr double most_periodic_error = 0.05;

/// The number of sources, if they make an nD/D/1 queue; otherwise 0.
int equal_periodic_sources(const PollingRing& ring) {
  if (ring.stations() != 1 || ring.service[0].limit != 1 || ring.faults.token_loss.possible() ||
      !ring.switchover.is_constant()) {
    return 0;
  }
  int count = 0;
  for (const Flow& flow : ring.flows) {
    if (flow.sources.empty() || !flow.frame.is_constant() || flow.frame != ring.flows[0].frame) {
      return 0;
    }
    for (const Source& source : flow.sources) {
      if (!source.plain() || source.saturated || source.jittered() || !source.gap.is_constant() ||
          source.gap != ring.flows[0].sources[0].gap) {
        return 0;
      }
      ++count;
    }
  }
  return count;
}

/// P(wait > x) in an nD/D/1 queue with so many other sources. Times are in service times.
double nd_d_1_tail(int others, double period, double x) {
  if (x < 0) {
    return 1;
  }
  double sum = 0;
  double log_choices = 0;
  for (int k = others; k > x; --k) {
    const double share = (k - x) / period;
    sum += std::exp(log_choices + k * std::log(share) + (others - k) * std::log1p(-share)) *
           (period - others + x) / (period - k + x);
    log_choices += std::log(k / (others - k + 1.0));
  }
  return sum;
}

}  // namespace

std::optional<ExactTail> periodic_tail(const PollingRing& ring, Ticks deadline,
                                       WorkBudget& budget) {
  const int sources = equal_periodic_sources(ring);
  if (sources == 0) {
    return {};
  }
  const Ticks switchover = ring.switchover.max();
  const Ticks frame = ring.flows[0].frame.max();
  const Ticks period = ring.flows[0].sources[0].gap.max();
  const Seconds service = frame + switchover;
  if (sources * service >= period) {
    return {};
  }
  const auto queue_tail = [&](double x) {
    budget.spend(sources);
    return nd_d_1_tail(sources - 1, period / service, x);
  };
  // The queue's tail is a polynomial between whole service times, of which a switch-over spans at
  // most one.
  const double from = (deadline - switchover) / service;
  const double to = deadline / service;
  const double corner = std::max(from, std::floor(to));
  const auto mean_by = [&]<class Rule>(Rule /*rule*/) {
    return (Rule::integrate(queue_tail, from, corner) + Rule::integrate(queue_tail, corner, to)) /
           (to - from);
  };
  const double tail = mean_by(boost::math::quadrature::gauss<double, 30>{});
  double error = std::abs(tail - mean_by(boost::math::quadrature::gauss<double, 15>{}));
  // The token's phase is exactly uniform if frames and periods keep it on one grid. Otherwise each
  // arrival in a period can upset it for one switch-over.
  if (frame % switchover > Ticks{0} || period % switchover > Ticks{0}) {
    error += sources * (switchover / Seconds(period)) * (queue_tail(from) - queue_tail(to));
  }
  if (!(error <= most_periodic_error * tail)) {
    return {};
  }
  constexpr double rounding_error = 1e-9;
  return ExactTail{Probability(std::min(tail, 1.0)), rounding_error + (tail > 0 ? error / tail : 0),
                   "periodic tail"};
}

}  // namespace fddisim
