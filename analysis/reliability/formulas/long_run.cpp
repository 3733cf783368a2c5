#include "analysis/reliability/formulas/long_run.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/reliability/formulas/numerics.hpp"

namespace fddisim::reliability {
namespace {

/// The chances of components that are down with odds x load. `growth` multiplies each chance of
/// being down by 1 + growth.
std::vector<Chance> chances_by_load(std::span<const Life> lives, Rate repair, double x,
                                    double growth) {
  std::vector<Chance> chances;
  chances.reserve(lives.size());
  for (const Life& life : lives) {
    const double odds = x * (life.failure.per_hour / repair.per_hour);
    const double up = 1 / (1 + odds);
    chances.push_back(life.wears() ? Chance{up * (1 - odds * growth), up * odds * (1 + growth)}
                                   : life.at_start);
  }
  return chances;
}

/// How much likelier the network is to be down in `more` than in `less`, by the smaller chances.
double rise_between(Chance less, Chance more) {
  return less.down < 0.5 ? more.down - less.down : less.up - more.up;
}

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

  /// R(x), which at x = 1 is the availability under independent repair.
  [[nodiscard]] Chance chance(double x, double growth = 0) const {
    return formula_(chances_by_load(lives_, repair_, x, growth));
  }

  [[nodiscard]] std::optional<double> unavailability() const {
    const std::optional<Range> range = find_range();
    if (!range) {
      return {};
    }
    const auto weighed = [&](const RealFunction& part) {
      return integral_from_zero([&](double x) { return weight(x, *range) * part(x); }, range->scale,
                                range->end);
    };
    const double up = weighed([&](double x) { return chance(x).up; });
    const double down = weighed([&](double x) { return decline(x); });
    if (!std::isfinite(up + down)) {
      return {};
    }
    return std::clamp(down / (up + down), 0.0, 1.0);
  }

  [[nodiscard]] std::optional<Savings> savings(const Importance& importance) const {
    const std::optional<Range> range = find_range();
    if (!range) {
      return {};
    }
    // This has the shape of the integrands, and takes one evaluation.
    const auto typical = [&](double x) {
      const Chance own = chance(x);
      return weight(x, *range) * own.up * own.down;
    };
    Weights whole;
    std::vector<Weights> added(lives_.size());
    for (const auto [x, width] : nodes_from_zero(typical, range->scale, range->end)) {
      add_twins(x, width * weight(x, *range), importance, whole, added);
    }
    const double total = whole.up + whole.down;
    Savings savings{whole.down / total, {}};
    for (const auto [up, down] : added) {
      savings.saved.push_back((savings.down * up - whole.up / total * down) / (total + up + down));
    }
    return std::isfinite(total) ? std::optional(savings) : std::nullopt;
  }

 private:
  /// Where the integrands live. The weights can be huge, so they are taken relative to about the
  /// largest, whose logarithm is `peak`.
  struct Range {
    double scale;
    double end;
    double peak;
  };
  /// The weights of the working states and of the down states.
  struct Weights {
    double up = 0;
    double down = 0;
  };

  /// Empty if the figures leave the range of a double.
  [[nodiscard]] std::optional<Range> find_range() const {
    // Natural logarithms: near the least of a double, and of a share that no longer counts.
    constexpr double least_log = -640;
    constexpr double negligible_log = -150;
    const double scale = 1 / (1 + total_load_);
    // A finer scan finds the peak more closely, and evaluates the formula more often.
    constexpr double scan_step = 1.25;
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
    return Range{scale, end, peak};
  }

  /// Adds the integrands at x to `whole`, and what each component's twin adds to them to `added`.
  ///
  /// Take a component with load l, chances p and q, and importance B, and let B' be the derivative
  /// of B by `growth`. Its twin multiplies Z(x) by 1 + x l, and adds p q B to R(x). That adds
  /// x l R + q B to the one integrand, and x l D - l ((p - q) B + p B') to the other, where D is
  /// the decline. The twin of a component that does not wear changes only R(x).
  void add_twins(double x, double factor, const Importance& importance, Weights& whole,
                 std::vector<Weights>& added) const {
    // A central difference with this step, and the mean of its two sides, give nine digits.
    const double step = 1e-5 / std::max(1.0, x * top_load_);
    const std::vector<Chance> fewer = chances_by_load(lives_, repair_, x, -step);
    const std::vector<Chance> further = chances_by_load(lives_, repair_, x, step);
    const Chance less = formula_(fewer);
    const Chance more = formula_(further);
    const Weights here{factor * (less.up + more.up) / 2,
                       factor * rise_between(less, more) / (2 * step * x)};
    whole = {whole.up + here.up, whole.down + here.down};
    const std::vector<double> before = importance(fewer);
    const std::vector<double> after = importance(further);
    for (Component component = 0; component < added.size(); ++component) {
      const double birnbaum = factor * (before[component] + after[component]) / 2;
      const double slope = factor * (after[component] - before[component]) / (2 * step);
      const double own = load(lives_[component]);
      if (own > 0) {
        const double p = 1 / (1 + x * own);
        const double q = x * own * p;
        added[component].up += x * own * here.up + q * birnbaum;
        added[component].down += own * (x * here.down - (p - q) * birnbaum - p * slope);
      } else {
        const auto [p, q] = lives_[component].at_start;
        added[component].up += p * q * birnbaum;
        added[component].down -= p * q * slope / x;
      }
    }
  }

  [[nodiscard]] double weight(double x, const Range& range) const {
    return std::exp(log_weight(x) - range.peak);
  }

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
      return rise_between(chance(x, -width), chance(x, width));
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

std::vector<Chance> long_run_chances(std::span<const Life> lives, Rate repair) {
  return chances_by_load(lives, repair, 1, 0);
}

std::optional<Savings> one_repairer_savings(const Formula& formula, const Importance& importance,
                                            std::span<const Life> lives, Rate repair) {
  return OneRepairer(formula, lives, repair).savings(importance);
}

}  // namespace fddisim::reliability
