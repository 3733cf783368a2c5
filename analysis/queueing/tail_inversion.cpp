#include "analysis/queueing/tail_inversion.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

namespace fddisim {
namespace {

/// Abate and Whitt's A. Aliasing falls as exp(-A) and rounding grows as exp(A / 2); in doubles the
/// two meet about here.
constexpr double damping = 23;
/// The rounding error of one value of a transform, which comes from hundreds of operations.
constexpr double transform_rounding = 2e-15;
/// The terms are doubled from the first number until the error is as small as wanted. Fewer than
/// the first can agree by chance, before they resolve the steps that constant frames leave.
constexpr std::size_t first_terms = 128;
constexpr std::size_t most_terms = 4096;
constexpr double wanted_inversion_error = 1e-4;
constexpr double most_inversion_error = 1e-3;
/// Keeps exp(-tilt) well within the range of a double.
constexpr double most_tilt = 512;

/// Chernoff's bound: P(W > t) <= E[exp(tilt W / t)] exp(-tilt).
struct Chernoff {
  double tilt = 0;
  double log_bound = 0;
};

/// Searches for the best tilt. The logarithm of the bound is convex in the tilt, and infinite
/// beyond the first singularity.
Chernoff best_chernoff_bound(const WaitTransform& transform, double deadline) {
  Chernoff best;
  const auto improves = [&](double tilt) {
    const double moment = transform(-tilt / deadline).real();
    if (!(moment >= 1 && std::log(moment) - tilt < best.log_bound)) {
      return false;
    }
    best = {tilt, std::log(moment) - tilt};
    return true;
  };
  int step = 1;
  while (step <= most_tilt && improves(step)) {
    step *= 2;
  }
  // To within 1, which leaves the bound within a factor of e of the best.
  for (step /= 4; step >= 1; step /= 2) {
    if (best.tilt >= most_tilt || !improves(best.tilt + step)) {
      improves(best.tilt - step);
    }
  }
  return best;
}

/// The binomial mean of the later half of the partial sums of an alternating series.
double euler_sum(std::span<const double> terms) {
  std::vector<double> sums;
  double sum = 0;
  for (std::size_t index = 0; index < terms.size(); ++index) {
    sum += terms[index];
    if (2 * index >= terms.size()) {
      sums.push_back(sum);
    }
  }
  for (std::size_t count = sums.size() - 1; count > 0; --count) {
    for (std::size_t index = 0; index < count; ++index) {
      sums[index] = (sums[index] + sums[index + 1]) / 2;
    }
  }
  return sums.front();
}

}  // namespace

std::optional<InvertedTail> invert_wait_transform(const WaitTransform& transform, Seconds deadline,
                                                  const WorkBudget& budget) {
  const double time = in_seconds(deadline);
  const Chernoff chernoff = best_chernoff_bound(transform, time);
  // The real part of s x time on the contour. It keeps clear of 0, where (1 - W(s)) / s cancels.
  double shift = damping / 2 - chernoff.tilt;
  shift = std::abs(shift) < 1 ? 1 : shift;
  // The trapezoidal rule adds the tail at 3, 5, ... times the deadline, which Chernoff bounds.
  const double aliasing = 2 * std::exp(chernoff.log_bound - 2 * (shift + chernoff.tilt));

  std::vector<double> terms;
  double squares = 0;
  std::optional<InvertedTail> best;
  for (std::size_t count = first_terms; count <= most_terms; count *= 2) {
    while (terms.size() < count) {
      const Complex z(shift, std::numbers::pi * static_cast<double>(terms.size()));
      const Complex wait = transform(z / time);
      if (budget.spent() || !std::isfinite(std::norm(wait))) {
        return best;
      }
      const double sign = terms.size() % 2 == 0 ? 1 : -1;
      terms.push_back((terms.empty() ? 0.5 : sign) * ((1.0 - wait) / z).real());
      squares += (1 + std::norm(wait)) / std::norm(z);
    }
    const auto tail_from = [&](std::size_t used) {
      return std::exp(shift) * euler_sum(std::span(terms).first(used));
    };
    const double tail = tail_from(count);
    const double truncation = 2 * std::max(std::abs(tail - tail_from(count / 2)),
                                           std::abs(tail - tail_from(3 * count / 4)));
    const double lasting = aliasing + std::exp(shift) * transform_rounding * std::sqrt(squares);
    best.reset();
    if (tail > 0 && truncation + lasting <= most_inversion_error * tail) {
      best = InvertedTail{std::min(tail, 1.0), (truncation + lasting) / tail};
    }
    if (truncation <= std::max(wanted_inversion_error * tail, lasting)) {
      break;
    }
  }
  return best;
}

}  // namespace fddisim
