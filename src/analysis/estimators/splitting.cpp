#include "analysis/estimators/splitting.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <memory>

#include "analysis/estimators/ensemble.hpp"

namespace fddisim {
namespace {

double knob(const char* name, double value) { return std::getenv(name) ? std::atof(std::getenv(name)) : value; }

const int copies_per_bin = static_cast<int>(knob("COPIES", 16));
const int levels_to_deadline = static_cast<int>(knob("LEVELS", 24));
/// An ensemble measures for this many times its warm-up.
const double length_in_warmups = knob("LEN", 3);

Ticks longest_deadline(const SplittingTask& task) {
  return std::ranges::max(task.misses, {}, [](const SplitMiss& split) {
           return split.miss.deadline;
         }).miss.deadline;
}

int most_losses(const SplittingTask& task) {
  return std::ranges::max(task.misses, {}, &SplitMiss::most_losses).most_losses;
}

/// Even levels up to the deadline. Where those are so wide that a copy would hardly ever climb one,
/// the lowest ages get finer levels as well.
std::vector<Seconds> levels_for(const Subject& subject, Ticks deadline) {
  const Seconds even = Seconds(deadline) / levels_to_deadline;
  const Seconds fine = subject.scales.wait_decay;
  std::vector<Seconds> levels;
  if (fine < even) {
    for (int level = 1; level <= 2 * levels_to_deadline && level * fine < deadline; ++level) {
      levels.push_back(level * fine);
    }
  }
  for (int level = 1; level <= levels_to_deadline; ++level) {
    if (levels.empty() || level * even > levels.back()) {
      levels.push_back(level * even);
    }
  }
  return levels;
}

Steering steering_for(const Subject& subject, const SplittingTask& task) {
  const std::vector<Seconds> levels = levels_for(subject, longest_deadline(task));
  const int losses = most_losses(task);
  const auto step = static_cast<Passes>(std::ceil(knob("STEP", 1) * (levels.front() / subject.scales.pass_time)));
  return {.flow = task.misses.front().miss.flow,
          .step = step,
          .levels = levels,
          .copies_per_bin = copies_per_bin,
          .law = losses > 0 ? task.law : EpisodeLaw(Probability{}, task.law.affected()),
          .most_losses = losses >= task.last_stratum ? std::numeric_limits<int>::max() : losses};
}

/// Steps until weight has spread to the rare states: the time that a queue takes to grow to the
/// deadline, and for the episodes of interest to run their course.
std::int64_t warmup_steps(const Subject& subject, const SplittingTask& task,
                          const Steering& steering) {
  const Scales& scales = subject.scales;
  double passes = knob("WARM", 1.5) * (longest_deadline(task) / scales.pass_time) / scales.spare + scales.relaxation;
  if (steering.law.token_loss().possible()) {
    const int periods = most_losses(task) >= task.last_stratum ? 1 : most_losses(task) + 1;
    passes += periods * static_cast<double>(task.law.affected());
  }
  return static_cast<std::int64_t>(std::min(std::ceil(passes / static_cast<double>(steering.step)), 1e15));
}

Seconds move_cost(const Subject& subject, const Steering& steering) {
  return static_cast<double>(steering.step) * subject.costs.pass + subject.costs.advance +
         subject.costs.resampling;
}

/// The column of the shortest deadline: a frame that misses any of them misses that one.
Column first_to_miss(const SplittingTask& task) {
  return std::ranges::min(task.misses, {}, [](const SplitMiss& split) {
           return split.miss.deadline;
         }).miss.column;
}

class EnsembleWalker final : public Walker {
 public:
  EnsembleWalker(const Subject& subject, const SplittingTask& task, const Steering& steering,
                 StreamKey key, Passes warmup)
      : task_(task),
        law_(steering.law),
        move_cost_(move_cost(subject, steering)),
        ensemble_(subject, steering, first_to_miss(task), key, warmup),
        step_(task.rates.size() + static_cast<std::size_t>(task.last_stratum) + 1,
              Tally(subject.columns, 1)) {
    for (const Probability rate : task.rates) {
      laws_.emplace_back(rate, task.law.affected());
    }
  }

  void walk(std::int64_t batches, std::span<Tally> parts) override {
    for (; batches > 0; --batches) {
      const double mean_passes =
          ensemble_.step([&](const Ensemble::Copy& copy, const Tally& tally, std::size_t ring) {
            count_misses(copy, tally, ring);
          });
      for (std::size_t part = 0; part < parts.size(); ++part) {
        parts[part].add_row(step_[part], 0, 1 / mean_passes);
        step_[part].clear();
      }
      mean_passes_ = mean_passes;
    }
    passes = ensemble_.passes();
    cost = static_cast<double>(ensemble_.moves()) * move_cost_;
  }

  void start_measuring() override { ensemble_.forget_summit(); }
  [[nodiscard]] double hit_weight() const override {
    return ensemble_.summit_weight() / mean_passes_;
  }

 private:
  /// The chance that an episode which has come this far belongs to a later stratum than this one.
  [[nodiscard]] double beyond(const EpisodeLaw& law, int stratum, Episode episode) const {
    return stratum >= task_.last_stratum ? 0 : law.chance_of_more(stratum, episode);
  }

  void count_misses(const Ensemble::Copy& copy, const Tally& tally, std::size_t ring) {
    for (std::size_t rate = 0; rate < laws_.size(); ++rate) {
      const EpisodeLaw& law = laws_[rate];
      const double weight = copy.weight * law.likelihood_ratio(law_, copy.episode);
      for (const auto& [miss, losses] : task_.misses) {
        const double misses = weight * tally[miss.column][ring];
        if (misses == 0) {
          continue;
        }
        step_[rate][miss.column][0] += misses * (1 - beyond(law, losses, copy.episode));
        double not_earlier = 1;
        for (int stratum = 0; rate == 0 && stratum <= losses && not_earlier > 0; ++stratum) {
          const double later = beyond(law, stratum, copy.episode);
          step_[laws_.size() + static_cast<std::size_t>(stratum)][miss.column][0] +=
              misses * (not_earlier - later);
          not_earlier = later;
        }
      }
    }
  }

  SplittingTask task_;
  EpisodeLaw law_;
  std::vector<EpisodeLaw> laws_;
  Seconds move_cost_;
  Ensemble ensemble_;
  std::vector<Tally> step_;
  double mean_passes_ = 1;
};

}  // namespace

Recipe ensembles(const Job& job, const SplittingTask& task) {
  const Subject* subject = &job.subject;
  const Steering steering = steering_for(*subject, task);
  const std::int64_t warmup = warmup_steps(*subject, task, steering);
  return {.start =
              [=, rings_warmup = job.warmup](StreamKey key) {
                return std::make_unique<EnsembleWalker>(*subject, task, steering, key, rings_warmup);
              },
          .rings = 1,
          .parts = task.rates.size() + static_cast<std::size_t>(task.last_stratum) + 1,
          .batch_passes = static_cast<double>(steering.step),
          .warmup = warmup,
          .stride = 4,
          .fixed_length = std::llround(length_in_warmups * static_cast<double>(warmup))};
}

Seconds least_splitting_cost(const Job& job, const SplittingTask& task) {
  const Subject& subject = job.subject;
  const Steering steering = steering_for(subject, task);
  // A level has a few bins in use; with losses there are three layers, and each copy branches.
  const double bins = 3.0 * static_cast<double>(steering.levels.size()) *
                      (steering.law.token_loss().possible() ? 6 : 1);
  const double steps = (1 + length_in_warmups) * static_cast<double>(warmup_steps(subject, task, steering));
  return least_ensembles *
         (steps * bins * copies_per_bin * move_cost(subject, steering) +
          static_cast<double>(job.warmup) * static_cast<double>(subject.width) * subject.costs.pass);
}

}  // namespace fddisim
