#include "analysis/estimators/loss_pairs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/sampling/batch_specs.hpp"
#include "analysis/statistics/ratio.hpp"

namespace fddisim {
namespace {

/// Pairs matter if they add more than this share to a figure. It is half the default precision.
constexpr double pairs_that_matter = 0.05;
/// The confidence of three standard errors.
constexpr Probability pair_confidence{0.997};
/// The stream of pairs starts with a small share of the affected batches, and doubles while the
/// answer is in doubt, until it has as many or `enough_pairs`, whichever is more.
constexpr double first_share_of_pairs = 1.0 / 32;
constexpr double fewest_pairs = 256;
constexpr double enough_pairs = 4096;

/// What pairs add to one target's numerator in a batch, and what the method has found without them.
struct PairEffect {
  double added;
  double least_added;
  double most_added;
  double found;

  /// The lower limit keeps noise from raising an alarm where pairs add only a little.
  [[nodiscard]] bool matters() const {
    return added > pairs_that_matter * found && least_added > pairs_that_matter / 2 * found;
  }
  [[nodiscard]] bool negligible() const { return most_added <= pairs_that_matter * found; }
};

PairEffect pair_effect(const SimulationModel& model, const SingleLossRun& run, const Sample& pairs,
                       MeasureId id, double weight) {
  const auto ratio_in = [&](const Sample& sample, double burst) {
    return estimate_alone(sample, id, model.measures.list[id], pair_confidence, burst);
  };
  const Sample::Means single = run.affected->means(id);
  const Sample::Means loss_free = run.error_free->means(id);
  const double pair_size = pairs.means(id).denominator;
  const double burst = model.scales.typical_loss.burst;
  // Each episode counts by what it has beyond an error-free stretch of its own size.
  const Estimate two = ratio_in(pairs, burst).scaled(pair_size);
  const Estimate ones = ratio_in(*run.affected, burst).scaled(2 * single.denominator);
  const Estimate rest = ratio_in(*run.error_free, 1).scaled(2 * single.denominator - pair_size);
  const double rest_error =
      std::max(std::abs(rest.high - rest.value), std::abs(rest.low - rest.value));
  const Estimate excess =
      sum_of(
          std::array{two, ones.negated(), CombinedError{rest_error, rest_error}.around(rest.value)})
          .scaled(weight * weight);
  return {excess.value, excess.low, excess.high,
          weight * single.numerator + (1 - weight) * loss_free.numerator};
}

std::string check_pairs(Job& job, const SingleLossRun& run, Probability token_loss) {
  const double weight = static_cast<double>(run.length) * token_loss.value();
  const auto singles = static_cast<double>(run.affected->batches());
  Stream pairs(
      job,
      episodes(job, {EpisodeLaw(token_loss, run.length), 2, false, {token_loss}, TailSampler()}));
  pairs.order(std::max(fewest_pairs, first_share_of_pairs * singles));
  while (!job.spent()) {
    Stream::run_round(job, std::array{&pairs});
    if (job.spent()) {
      break;  // a round that was cut short may have measured rings that were not warm
    }
    double left_out = 0;
    bool in_doubt = false;
    for (MeasureId id = 0; id < job.model.measures.targets; ++id) {
      const PairEffect effect = pair_effect(job.model, run, pairs.sample(), id, weight);
      if (effect.matters()) {
        left_out = std::max(left_out, effect.added / (effect.found + effect.added));
      }
      in_doubt = in_doubt || !effect.negligible();
    }
    if (left_out > 0) {
      return fmt::format(
          "pairs of losses matter here: Injection Simulation ignores a second loss in the affected "
          "period, and so leaves out about {:.0f} % of a figure at token_loss {:g}, which its "
          "interval does not show; use method: auto",
          100 * left_out, token_loss.value());
    }
    const auto done = static_cast<double>(pairs.batches());
    if (!in_doubt || done >= std::max(singles, enough_pairs)) {
      return "";
    }
    pairs.order(done);
  }
  return job.workers.interrupted()
             ? ""
             : "no time was left to check for close pairs of losses, which Injection Simulation "
               "ignores; raise estimator.max_time, or use method: auto";
}

}  // namespace

std::string loss_pairs_warning(Job& job, const SingleLossRun& run, Probability token_loss) {
  // The pairs are no part of the method's result, so only their passes go on the job's record.
  const Peaks peaks = job.peaks;
  const bool warm = job.warm;
  std::string warning = check_pairs(job, run, token_loss);
  job.peaks = peaks;
  job.warm = warm;
  return warning;
}

}  // namespace fddisim
