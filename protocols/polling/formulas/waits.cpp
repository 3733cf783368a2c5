#include "protocols/polling/formulas/waits.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>

#include "protocols/polling/formulas/throughput.hpp"

namespace fddisim {
namespace {

bool has_exact_waits(const PollingRing& ring) {
  const auto solved = [](const Service& service) {
    return service.limit == 1 || service.limit == Service::unlimited;
  };
  return !any_source(ring.flows, std::not_fn(&Source::poisson)) &&
         std::ranges::all_of(ring.service, solved);
}

StationLoad sum_of(const std::vector<StationLoad>& loads) {
  StationLoad sum;
  for (const StationLoad& own : loads) {
    sum.rate += own.rate;
    sum.load += own.load;
    sum.second_moment_rate += own.second_moment_rate;
  }
  return sum;
}

/// Equal but for the rounding errors of sums.
bool close(double left, double right) { return std::abs(left - right) <= 1e-9 * std::abs(left); }

/// The tail T of the wait in an M/D/1 queue, one service time after another. With time in service
/// times, T(t) = load * (the integral of T from t - 1 to t), and T = 1 before 0. On each interval T
/// is a power series. The textbook sum alternates, and loses all its digits in the far tail.
class DeterministicQueueTail {
 public:
  explicit DeterministicQueueTail(long double load) : load_(load) {}

  void next_interval() {
    const Series before = series_;
    series_[0] = load_ * integral(1);
    for (std::size_t power = 1; power < series_.size(); ++power) {
      series_[power] = load_ * (series_[power - 1] - before[power - 1]) / power;
    }
  }

  /// The integral of T from the start of the current interval to `x` within it.
  [[nodiscard]] long double integral(long double x) const {
    long double sum = 0;
    for (std::size_t power = series_.size(); power > 0; --power) {
      sum = (sum + series_[power - 1] / power) * x;
    }
    return sum;
  }

 private:
  /// Terms fall about as 1 / n!, so more of them would cost time and add no digits.
  using Series = std::array<long double, 60>;
  long double load_;
  Series series_{1};  // the interval from -1 to 0
};

}  // namespace

std::optional<PollingRing> losses_as_switchovers(const PollingRing& ring) {
  const auto& [token_loss, recovery, token_return] = ring.faults;
  if (token_return.rule != TokenReturn::Rule::next && ring.stations() > 1) {
    return {};
  }
  const double p = token_loss.value();
  const double mean = in_seconds(ring.switchover.mean() + p * recovery.mean());
  const double variance = ring.switchover.variance() + p * recovery.second_moment() -
                          std::pow(p * in_seconds(recovery.mean()), 2);
  // A two-point distribution, 0 or `time`, with that mean and variance.
  const Ticks time = nearest_tick(Seconds(mean + variance / mean));
  const double chance = std::min(1.0, mean / in_seconds(time));
  PollingRing alike = ring;
  alike.faults = {};
  alike.switchover =
      Distribution::histogram({{Ticks{0}, Ticks{0}, 1 - chance}, {time, time, chance}});
  return alike;
}

std::optional<ConservationLaw> conservation_law(const PollingRing& ring) {
  if (!has_exact_waits(ring)) {
    return {};
  }
  const std::vector<StationLoad> loads = station_loads(ring);
  const StationLoad all = sum_of(loads);
  // u is the total load; s and s2 are the first two moments of a rotation's switch-overs.
  const double u = all.load;
  const double s = ring.stations() * in_seconds(ring.switchover.mean());
  const double s2 = s * s + ring.stations() * ring.switchover.variance();
  double total = u * (all.second_moment_rate + s * u) / (2 * (1 - u)) + u * s2 / (2 * s);
  std::vector<double> weights;
  for (std::size_t station = 0; station < loads.size(); ++station) {
    const StationLoad& own = loads[station];
    const Service& service = ring.service[station];
    const double sign = service == Service::exhaustive() ? -1 : 1;
    total += sign * s * own.load * own.load / (2 * (1 - u));
    const double spare = service.limit == 1 ? 1 - own.rate * s / (1 - u) : 1;
    weights.push_back(own.rate > 0 ? spare * own.load / own.rate : 0);
  }
  return ConservationLaw{weights, Seconds(total)};
}

std::optional<Seconds> symmetric_mean_wait(const PollingRing& ring) {
  const std::vector<StationLoad> loads = station_loads(ring);
  const Service& service = ring.service.front();
  const auto alike = [&](const StationLoad& own) {
    return close(own.rate, loads[0].rate) && close(own.load, loads[0].load) &&
           close(own.second_moment_rate, loads[0].second_moment_rate);
  };
  if (!has_exact_waits(ring) || !std::ranges::all_of(loads, alike) ||
      std::ranges::count(ring.service, service) != ring.stations()) {
    return {};
  }
  const StationLoad all = sum_of(loads);
  const double u = all.load;
  // r and d2 are the mean and the variance of a switch-over; u is the total load.
  const double r = in_seconds(ring.switchover.mean());
  const double d2 = ring.switchover.variance();
  const double limited_rate = service.limit == 1 ? all.rate : 0;
  const double own_load = service == Service::exhaustive() ? -u : u;
  return Seconds(d2 / (2 * r) +
                 (all.second_moment_rate + r * (ring.stations() + own_load) + limited_rate * d2) /
                     (2 * (1 - u - limited_rate * r)));
}

std::optional<Probability> one_station_tail(const PollingRing& ring, Ticks deadline) {
  constexpr std::int64_t most_intervals = 1'000'000;
  if (ring.stations() != 1 || ring.flows.size() != 1 || !has_exact_waits(ring) ||
      ring.service[0].limit != 1 || !ring.flows[0].frame.is_constant() ||
      !ring.switchover.is_constant()) {
    return {};
  }
  // The wait is that of an M/D/1 queue that serves a frame and a switch-over together, plus a
  // uniform share of a switch-over. So average that queue's tail over the switch-over.
  const Ticks switchover = ring.switchover.max();
  const Ticks service = ring.flows[0].frame.max() + switchover;
  if (deadline / service > most_intervals) {
    return {};
  }
  const auto in_services = [&](Ticks time) {
    return static_cast<long double>(time.count()) / static_cast<long double>(service.count());
  };
  DeterministicQueueTail tail(station_loads(ring)[0].rate * in_seconds(service));
  long double integral = 0;
  for (Ticks start = -service; start < deadline; start += service) {
    const Ticks from = std::max(deadline - switchover - start, Ticks{0});
    const Ticks to = std::min(deadline - start, service);
    if (from < to) {
      integral += tail.integral(in_services(to)) - tail.integral(in_services(from));
    }
    tail.next_interval();
  }
  return Probability(std::clamp(static_cast<double>(integral / in_services(switchover)), 0.0, 1.0));
}

}  // namespace fddisim
