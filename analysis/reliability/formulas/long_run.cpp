#include "analysis/reliability/formulas/long_run.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/reliability/formulas/numerics.hpp"

namespace fddisim::reliability {
namespace {

/// With one repairer who mends the latest failure first, the chain is a tree, and so reversible. A
/// list of dead components has the weight of the product of their loads, failure rate over repair
/// rate. In a monotone network a working set of k can be reached in all k! orders, and k! is the
/// integral of x^k exp(-x). So the working states together weigh the integral of
///
///     exp(-x) Z(x) R(x),    where Z(x) is the product of (1 + x load),
///
/// and R(x) is the reliability when each component is down with odds x load. The down states are
/// one fatal failure on from those, and weigh the same with R(x) replaced by the rate at which it
/// falls: the sum of load times chance of working times Birnbaum importance.
class OneRepairer {
 public:
  OneRepairer(const Formula& formula, std::span<const Life> lives, Rate repair)
      : formula_(formula), lives_(lives), repair_(repair) {
    for (const Life& life : lives) {
      total_load_ += load(life);
      top_load_ = std::max(top_load_, load(life));
    }
  }

  /// R(x), which at x = 1 is the availability under independent repair. `growth` multiplies each
  /// chance of being down by 1 + growth.
  [[nodiscard]] Chance chance(double x, double growth = 0) const {
    std::vector<Chance> chances;
    chances.reserve(lives_.size());
    for (const Life& life : lives_) {
      const double odds = x * load(life);
      const double up = 1 / (1 + odds);
      chances.push_back(life.wears() ? Chance{up * (1 - odds * growth), up * odds * (1 + growth)}
                                     : life.at_start);
    }
    return formula_(chances);
  }

  [[nodiscard]] std::optional<double> unavailability() const {
    // Natural logarithms: near the least of a double, and of a share that no longer counts.
    constexpr double least_log = -640;
    constexpr double negligible_log = -150;
    const double scale = 1 / (1 + total_load_);
    // A finer scan finds the peak more closely, and evaluates the formula more often.
    constexpr double scan_step = 1.25;
    // The weights can be huge, so they are taken relative to about the largest.
    double peak = 0;
    double end = scale;
    while (end < 1 || log_weight(end) > peak + negligible_log) {
      if (log_weight(end) > peak) {
        const double log_up = std::log(chance(end).up);
        if (log_up < least_log && log_weight(end) + least_log > peak + negligible_log / 5) {
          return {};
        }
        peak = std::max(peak, log_weight(end) + log_up);
      }
      end *= scan_step;
    }
    const auto weighed = [&](const RealFunction& part) {
      return integral_from_zero([&](double x) { return std::exp(log_weight(x) - peak) * part(x); },
                                scale, end);
    };
    const double up = weighed([&](double x) { return chance(x).up; });
    const double down = weighed([&](double x) { return decline(x); });
    if (!std::isfinite(up + down)) {
      return {};
    }
    return std::clamp(down / (up + down), 0.0, 1.0);
  }

 private:
  [[nodiscard]] double load(const Life& life) const {
    return life.failure.per_hour / repair_.per_hour;
  }

  [[nodiscard]] double log_weight(double x) const {
    double sum = -x;
    for (const Life& life : lives_) {
      sum += std::log1p(x * load(life));
    }
    return sum;
  }

  /// The rate at which R(x) falls. Load times chance of working is the chance of being down over x,
  /// so this is a derivative by `growth`. The formula is a polynomial known to the last digit, and
  /// a four-point central difference gives eleven digits.
  [[nodiscard]] double decline(double x) const {
    const double step = 1e-4 / std::max(1.0, x * top_load_);
    const auto rise = [&](double width) {
      const Chance less = chance(x, -width);
      const Chance more = chance(x, width);
      return less.down < 0.5 ? more.down - less.down : less.up - more.up;
    };
    return (8 * rise(step) - rise(2 * step)) / (12 * step * x);
  }

  const Formula& formula_;
  std::span<const Life> lives_;
  Rate repair_;
  double total_load_ = 0;
  double top_load_ = 0;
};

}  // namespace

Hours mttf_of(const Formula& formula, std::span<const Life> lives) {
  constexpr Hours for_ever(std::numeric_limits<double>::infinity());
  const auto up = [&](double hours) { return formula(chances_at(lives, Hours(hours))).up; };
  if (up(for_ever.count()) > 0) {
    return for_ever;
  }
  double total_rate = 0;
  double least_rate = for_ever.count();
  for (const Life& life : lives) {
    total_rate += life.failure.per_hour;
    least_rate = life.wears() ? std::min(least_rate, life.failure.per_hour) : least_rate;
  }
  if (total_rate == 0) {
    return Hours(0);
  }
  // The first failure comes after about `scale`. The tail falls at the least rate or faster.
  const double scale = 1 / total_rate;
  double so_far = scale * up(scale);
  double end = scale;
  constexpr double negligible_tail = 1e-14;
  for (double rest = so_far; rest > negligible_tail * so_far || end == scale;) {
    end *= 2;
    const double left = up(end);
    so_far += left * end / 2;
    rest = left * (end + 1 / least_rate);
  }
  return Hours(integral_from_zero(up, scale, end));
}

std::optional<double> unavailability_of(const Formula& formula, std::span<const Life> lives,
                                        Repair repair) {
  const OneRepairer chain(formula, lives, repair.rate);
  const bool stuck = chain.chance(0).up == 0;
  if (repair.repairers == Repair::Repairers::each || stuck) {
    return chain.chance(stuck ? 0 : 1).down;
  }
  return chain.unavailability();
}

}  // namespace fddisim::reliability
