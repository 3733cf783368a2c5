#include "analysis/estimators/allocation.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace fddisim {
namespace {

/// Effort is handed out in lots of the cost so far divided by this. Smaller lots come nearer to the
/// optimum, and take longer to hand out.
constexpr int lots_so_far = 64;
/// Aim a little past the precision, so that one more round is seldom needed.
constexpr double aim = 0.98;

/// The square of a part's upper half-width, once its stream has grown by this factor.
double squared_half_width(const Ratio::Part& part, double growth) {
  // A part without an interval yet gets its share like one that dwarfs all others.
  const double skew_correction = std::min(part.allowance, 1e100) / (2 * growth);
  const double half_width =
      skew_correction +
      std::hypot(std::min(part.noise, 1e100) / std::sqrt(growth), skew_correction);
  return half_width * half_width;
}

bool finished(const TargetStatus& status, std::size_t target, std::span<const double> growth) {
  double sum = 0;
  for (std::size_t stream = 0; stream < growth.size(); ++stream) {
    sum += squared_half_width(status.targets[target].parts[stream], growth[stream]);
  }
  return std::sqrt(sum) <= aim * status.half_widths_wanted[target];
}

std::size_t best_stream(const Ratio& target, std::span<const double> growth,
                        std::span<const double> growth_per_lot) {
  std::size_t best = 0;
  double best_gain = 0;
  for (std::size_t stream = 0; stream < growth.size(); ++stream) {
    const Ratio::Part& part = target.parts[stream];
    const double gain = squared_half_width(part, growth[stream]) -
                        squared_half_width(part, growth[stream] + growth_per_lot[stream]);
    if (gain > best_gain) {
      best_gain = gain;
      best = stream;
    }
  }
  return best;
}

}  // namespace

std::vector<double> allocate(const Settings& settings, const TargetStatus& status,
                             std::span<Stream* const> streams) {
  Seconds cost{0};
  Passes passes = 0;
  for (const Stream* stream : streams) {
    cost += stream->cost();
    passes += stream->passes();
  }
  std::vector<double> growth_per_lot;
  for (const Stream* stream : streams) {
    growth_per_lot.push_back(cost / lots_so_far / stream->cost());
  }
  const double least_lots = next_round(lots_so_far, 0);
  const double most_lots = next_round(lots_so_far, HUGE_VAL);
  double passes_left = settings.passes ? static_cast<double>(*settings.passes - passes) : HUGE_VAL;

  std::vector<double> growth(streams.size(), 1.0);
  const std::size_t targets = status.targets.size();
  std::size_t turn = status.least_precise;
  for (int lot = 0; lot < most_lots && passes_left > 0; ++lot, ++turn) {
    // Targets take turns, so that one that can never finish does not starve the others.
    std::size_t skipped = 0;
    while (skipped < targets && finished(status, turn % targets, growth)) {
      ++turn;
      ++skipped;
    }
    if (skipped == targets && lot >= least_lots && !settings.passes) {
      break;
    }
    const Ratio& target = status.targets[skipped < targets ? turn % targets : status.least_precise];
    const std::size_t stream = best_stream(target, growth, growth_per_lot);
    growth[stream] += growth_per_lot[stream];
    passes_left -= growth_per_lot[stream] * static_cast<double>(streams[stream]->passes());
  }
  return growth;
}

double growth_needed(const Ratio::Part& stratum, double half_width_wanted) {
  const double half_width = half_width_wanted / std::numbers::sqrt2;
  if (!(half_width > 0)) {
    return stratum.allowance > 0 ? HUGE_VAL : 0;
  }
  return std::max(stratum.allowance / half_width, std::pow(stratum.noise / half_width, 2));
}

}  // namespace fddisim
