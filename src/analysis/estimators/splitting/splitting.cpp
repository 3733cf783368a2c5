#include "analysis/estimators/splitting/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "analysis/estimators/splitting/ensemble.hpp"

namespace fddisim {
namespace {

/// Too few make the estimates so skewed that their spread hides their error.
constexpr int copies_per_bin = 64;
constexpr int pilots = 2;
/// An ensemble measures for this many times its warm-up.
constexpr double length_in_warmups = 2;
/// The chain of cells has long forgotten its start after so many steps.
constexpr std::int64_t longest_horizon = 5000;

/// Shares the misses of a copy among the task's rates and strata.
class Attribution {
 public:
  Attribution(SplittingTask task, const EpisodeLaw& drawn_by)
      : task_(std::move(task)), drawn_by_(drawn_by) {
    for (const Probability rate : task_.rates) {
      laws_.emplace_back(rate, task_.law.affected());
    }
  }

  /// Calls `count(part, column, misses)` for each part in which a copy of weight 1 has some.
  template <class Count>
  void share_out(Episode episode, const Tally& tally, std::size_t ring, const Count& count) const {
    for (std::size_t rate = 0; rate < laws_.size(); ++rate) {
      const EpisodeLaw& law = laws_[rate];
      const double likelihood = law.likelihood_ratio(drawn_by_, episode);
      for (const auto& [miss, most_losses] : task_.misses) {
        const double misses = likelihood * tally[miss.column][ring];
        if (misses == 0 || beyond(law, most_losses, episode) == 1) {
          continue;
        }
        count(rate, miss.column, misses * (1 - beyond(law, most_losses, episode)));
        double not_earlier = 1;
        for (int stratum = 0; rate == 0 && stratum <= most_losses && not_earlier > 0; ++stratum) {
          const double later = beyond(law, stratum, episode);
          count(laws_.size() + static_cast<std::size_t>(stratum), miss.column,
                misses * (std::exchange(not_earlier, later) - later));
        }
      }
    }
  }

 private:
  /// The chance that an episode which has come this far belongs to a later stratum than this one.
  [[nodiscard]] double beyond(const EpisodeLaw& law, int stratum, Episode episode) const {
    return stratum >= task_.last_stratum ? 0 : law.chance_of_more(stratum, episode);
  }

  SplittingTask task_;
  EpisodeLaw drawn_by_;
  std::vector<EpisodeLaw> laws_;
};

class EnsembleWalker final : public Walker {
 public:
  EnsembleWalker(const Job& job, const SplittingTask& task, const Steering& steering, StreamKey key)
      : attribution_(task, steering.law),
        move_cost_(steering.move_cost),
        ensemble_(job.subject, steering, key, job.warmup) {}

  void walk(std::int64_t batches, std::span<Tally> parts) override {
    const Ensemble::OnMiss add = [&](const Ensemble::Copy& copy, const Tally& tally,
                                     std::size_t ring) {
      attribution_.share_out(copy.episode, tally, ring,
                             [&](std::size_t part, Column column, double misses) {
                               parts[part][column][0] += copy.weight * misses;
                             });
    };
    for (; batches > 0; --batches) {
      weighted_passes_ += ensemble_.step(add);
      ++steps_;
    }
    passes = ensemble_.passes();
    cost = static_cast<double>(ensemble_.moves()) * move_cost_;
  }

  void start_measuring() override {
    ensemble_.forget_summit();
    weighted_passes_ = 0;
    steps_ = 0;
  }

  void stop_measuring(std::span<Tally> totals) override {
    for (Tally& total : totals) {
      const Tally unscaled = std::exchange(total, Tally(total.columns(), 1));
      total.add_row(unscaled, 0, steps_ / weighted_passes_);
    }
  }

  [[nodiscard]] double hit_weight() const override {
    return ensemble_.summit_weight() * steps_ / weighted_passes_;
  }

 private:
  Attribution attribution_;
  Seconds move_cost_;
  Ensemble ensemble_;
  double weighted_passes_ = 0;
  double steps_ = 0;
};

struct Pilot {
  Observations seen;
  Passes passes = 0;

  Pilot& operator+=(const Pilot& other) {
    seen += other.seen;
    passes += other.passes;
    return *this;
  }
};

Pilot run_pilot(const Job& job, const SplittingTask& task, const Steering& steering,
                StreamKey key) {
  const Attribution attribution(task, steering.law);
  Ensemble ensemble(job.subject, steering, key, job.warmup);
  Observations seen;
  const Ensemble::OnMiss note = [&](const Ensemble::Copy& copy, const Tally& tally,
                                    std::size_t ring) {
    attribution.share_out(copy.episode, tally, ring,
                          [&](std::size_t part, Column column, double misses) {
                            if (part < task.rates.size() && copy.weight * misses > 0) {
                              seen.note_misses(copy.cell, part * tally.columns() + column,
                                               copy.share * misses, copy.weight * misses);
                            }
                          });
  };
  for (std::int64_t step = 0; step < steering.warmup && !job.spent(); ++step) {
    ensemble.step(note, &seen);
  }
  return {std::move(seen), ensemble.passes()};
}

Steering learn_steering(Job& job, const SplittingTask& task) {
  Steering steering(job.subject, task);
  const StreamKey key = job.new_stream();
  const auto run_one = [&](Unit unit) { return run_pilot(job, task, steering, key / unit.number); };
  const Pilot all = job.workers.run({key, {pilots}}, run_one).at(0);
  job.simulated += all.passes;
  steering.bins = all.seen.bins(steering.cells, std::min(steering.warmup, longest_horizon));
  steering.copies_per_bin = copies_per_bin;
  return steering;
}

}  // namespace

Recipe ensembles(Job& job, const SplittingTask& task) {
  const Steering steering = learn_steering(job, task);
  return {.start =
              [&job, task, steering](StreamKey key) {
                return std::make_unique<EnsembleWalker>(job, task, steering, key);
              },
          .rings = 1,
          .parts = task.rates.size() + static_cast<std::size_t>(task.last_stratum) + 1,
          .batch_passes = steering.step_passes,
          .warmup = steering.warmup,
          .stride = 4,
          .fixed_length = std::llround(length_in_warmups * static_cast<double>(steering.warmup))};
}

Seconds least_splitting_cost(const Job& job, const SplittingTask& task) {
  constexpr double typical_bins = 20;
  const Subject& subject = job.subject;
  const Steering steering(subject, task);
  const double copies =
      typical_bins * copies_per_bin * (steering.law.token_loss().possible() ? 2 : 1);
  const double steps = (1 + length_in_warmups) * static_cast<double>(steering.warmup);
  const double start = static_cast<double>(job.warmup) * static_cast<double>(subject.width);
  return (least_ensembles + pilots) *
         (steps * copies * steering.move_cost + start * subject.costs.pass);
}

}  // namespace fddisim
