#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "analysis/splitting/scorer.hpp"
#include "analysis/splitting/steering.hpp"

namespace fddisim {
namespace {

/// The cuts of a plain ring from which the quiet states are taken.
constexpr int plain_cuts = 1000;
constexpr int most_pilots = 5;
/// Two pilots agree if their shares differ by no more than this factor.
constexpr double agreement = 4;
/// A pilot runs until it has this many excursions and this many steps, or four times the excursions
/// and a third of the steps.
constexpr double pilot_excursions = 200;
constexpr double pilot_steps = 120'000;
/// A pilot ends at this many times `pilot_steps`, however few excursions it has.
constexpr double most_pilot_overrun = 15;
/// A pilot keeps no more cuts than this, which bounds its memory.
constexpr std::size_t most_cuts = 700'000;
/// A pilot goes deeper by a factor of e after so many excursions.
constexpr double excursions_per_fold = 2;
/// A pilot has only its own few copies to tell it how rare a new level is, so it splits gently.
constexpr double first_most_copies = 4;
constexpr double later_most_copies = 10;
/// See Steering::even_share.
constexpr double later_even_share = 0.05;
/// A bounding level is exceeded this many times less often than the depth.
constexpr double bound_margin = 30;
/// A bounding level must have been exceeded by this many frames of a pilot.
constexpr std::size_t least_exceedances = 30;
/// Copies are sent on to states that are this much rarer than the event.
constexpr double overshoot = 10;
/// A bound needs less precision than an estimate, and so gets a smaller part of the score.
constexpr double bound_share = 0.1;

/// The fate of a frame in a pilot.
struct FateRecord {
  FrameFate fate;
  Episode episode;
  double weight;
  std::int32_t cut;
};

/// Runs excursions, and keeps all that they show. It improves the steering's passages as it goes.
class Pilot final : public Guide {
 public:
  Pilot(const SplittingPlan& plan, Steering& steering, StreamKey key)
      : plan_(&plan),
        layout_(plan.job->model.single.layout.get()),
        steering_(&steering),
        excursions_(plan, steering.quiet, key),
        unbounded_(*layout_, plan.task, std::vector(plan.task.rates.size(), HUGE_VAL)),
        highest_(thresholds_of(layout_->flows[plan.task.flows.front()], plan.task).back()),
        beyond_(plan.task.rates.size()) {}

  void run() {
    const double effort = plan_->task.effort;
    const bool first = steering_->passages.excursions == 0;
    most_copies = first ? first_most_copies : later_most_copies;
    excursions_.step_allowance = most_pilot_overrun * effort * pilot_steps;
    double cuts = 0;
    const auto steps = [&] { return static_cast<double>(excursions_.steps()); };
    const auto enough = [&](double excursions, double all_steps) {
      return started_ >= effort * excursions && steps() >= effort * all_steps;
    };
    while (!enough(pilot_excursions, pilot_steps) &&
           !enough(4 * pilot_excursions, pilot_steps / 3) && steps() < excursions_.step_allowance &&
           !excursions_.gave_up() && !plan_->job->spent()) {
      steering_->least_chance = std::max(least_chance(), std::exp(-started_ / excursions_per_fold));
      // An excursion is kept whole or not at all.
      recording_ = cuts_.size() < most_cuts / 2;
      excursions_.follow(*this);
      ++cuts;
    }
    steering_->steps_per_cut = steps() / std::max(cuts, 1.0);
    steering_->passes += excursions_.passes();
    steering_->cost += excursions_.cost();
    steering_->bounding_levels.clear();
    for (std::size_t rate = 0; rate < beyond_.size(); ++rate) {
      steering_->bounding_levels.push_back(bounding_level(rate));
    }
    score_cuts();
    const double goal =
        std::min(highest_single_level(*layout_, plan_->task), steering_->bounding_levels.front());
    const bool late = plan_->task.kind == SplittingTask::Kind::late;
    steering_->fitted = ImportanceFunction::fit(
        cuts_, static_cast<float>(late ? Seconds(goal) / plan_->step : std::floor(goal) + 1),
        steering_->fitted);
    steering_->even_share = later_even_share;
  }

  /// The share of frames that exceed the highest threshold, or this level if that is lower.
  [[nodiscard]] double share_beyond(double level) const {
    double weight = 0;
    for (const FateRecord& seen : records_) {
      weight += unbounded_.level_of(seen.fate) > std::min(level, highest_) ? seen.weight : 0;
    }
    return weight > 0 ? weight / frames_recorded_ : 0;
  }

  double importance(const Forecast& forecast, Path& path, bool first) override {
    steering_->passages.excursions += first ? 1 : 0;
    started_ += first ? 1 : 0;
    steering_->passages.note(forecast, path);
    const Stage stage = ImportanceFunction::stage_of(forecast, path.losses, first);
    if (recording_ && cuts_.size() < most_cuts) {
      cuts_.push_back({forecast.values, stage, path.last_cut, path.weight});
      path.last_cut = static_cast<std::int32_t>(cuts_.size() - 1);
    } else {
      path.last_cut = -1;
    }
    const double fitted = steering_->fitted.at(forecast.values, stage);
    return std::max(steering_->even_importance(forecast, path.losses), calibrated(fitted, path));
  }

  void note_departure(const Path& path, double weight) override {
    if (path.last_cut >= 0) {
      cuts_[static_cast<std::size_t>(path.last_cut)].departed = weight;
    }
  }

  void note_fate(const FrameFate& fate, const Path& path) override {
    const std::optional<double> level = unbounded_.level_of(fate);
    for (std::size_t rate = 0; level > highest_ && rate < beyond_.size(); ++rate) {
      beyond_[rate] += path.weight * unbounded_.likelihood(rate, path.episode);
    }
    if ((level || unbounded_.may_count(fate)) && records_.size() < 2 * most_cuts) {
      records_.push_back({fate, path.episode, path.weight, path.last_cut});
      frames_recorded_ = frames();
    }
  }

 private:
  /// One over the chance, so far, that an excursion gets to so high a fitted importance. Where the
  /// fit is right that is about the same; where it is far off, no effort runs away or dries up.
  double calibrated(double fitted, Path& path) {
    constexpr double ranks_per_fold = 4;
    if (!(fitted > 1)) {
      return 0;
    }
    const auto rank = static_cast<std::int16_t>(ranks_per_fold * std::log(std::min(fitted, 1e300)));
    const auto index = static_cast<std::size_t>(rank);
    ranks_.resize(std::max(ranks_.size(), index + 1));
    for (; path.highest_rank < rank; ++path.highest_rank) {
      ranks_[static_cast<std::size_t>(path.highest_rank + 1)] += path.weight;
    }
    return 1 / std::max(ranks_[index] / started_, steering_->least_chance);
  }

  /// The frames of the task in the time that the plain rings have run.
  [[nodiscard]] double frames() const {
    return plan_->frame_rate * in_seconds(std::max<Seconds>(excursions_.time(), plan_->step));
  }

  /// The chance, per excursion, of the rarest states that are worth reaching.
  [[nodiscard]] double least_chance() const {
    double least = 1;
    for (std::size_t rate = 0; rate < beyond_.size(); ++rate) {
      const double wanted =
          std::max(beyond_[rate], frames() * plan_->task.depths[rate] / bound_margin);
      least = std::min(least, wanted / std::max(started_, 1.0) / overshoot);
    }
    return std::max(least, 1e-250);
  }

  /// The lowest level that is exceeded rarely enough, or else the highest that has been seen well.
  /// Infinite if that is as high as any threshold.
  [[nodiscard]] double bounding_level(std::size_t rate) const {
    std::vector<std::pair<double, double>> levels;
    for (const FateRecord& seen : records_) {
      const std::optional<double> level = unbounded_.level_of(seen.fate);
      const double weight = level ? seen.weight * unbounded_.likelihood(rate, seen.episode) : 0;
      if (weight > 0) {
        levels.emplace_back(*level, weight);
      }
    }
    std::ranges::sort(levels, std::greater<>{});
    const double allowed = frames_recorded_ * plan_->task.depths[rate] / bound_margin;
    std::optional<double> found;
    double above = 0;
    for (std::size_t count = 0; count < levels.size(); ++count) {
      // `above` is the weight of the `count` frames that exceed this level.
      if (count >= least_exceedances && levels[count].first < levels[count - 1].first) {
        if (found && above > allowed) {
          break;
        }
        // Where levels are few and far apart, thresholds in the gap need no bound.
        found = std::nextafter(levels[count - 1].first, 0.0);
      }
      above += levels[count].second;
    }
    return found && *found < highest_ ? *found : HUGE_VAL;
  }

  /// Each column of each rate gets an equal part of the score, and the rarest ones get more.
  void score_cuts() {
    const TaskParts parts(plan_->task);
    const Scorer scorer(*layout_, plan_->task, steering_->bounding_levels);
    const std::size_t columns = layout_->columns.count();
    std::vector<double> worth(2 * parts.rates * columns);
    const auto for_each_entry = [&](const auto& use) {
      for (const FateRecord& seen : records_) {
        scorer.score(seen.fate, seen.episode, [&](std::size_t part, Column column, double frames) {
          if (part < 2 * parts.rates && seen.cut >= 0) {
            use(seen, worth[part * columns + column], seen.weight * frames);
          }
        });
      }
    };
    for_each_entry([](const FateRecord&, double& total, double frames) { total += frames; });
    for (std::size_t part = 0; part < 2 * parts.rates; ++part) {
      share_out(std::span(worth).subspan(part * columns, columns),
                part < parts.rates ? 1 : bound_share);
    }
    for_each_entry([&](const FateRecord& seen, double each, double frames) {
      cuts_[static_cast<std::size_t>(seen.cut)].score += each * frames;
    });
  }

  /// Turns the columns' totals into what a frame in each is worth.
  static void share_out(std::span<double> totals, double score) {
    constexpr double as_rare = 10;
    double least = HUGE_VAL;
    for (const double total : totals) {
      least = total > 0 ? std::min(least, total) : least;
    }
    const auto count_up_to = [&](double most) {
      return static_cast<double>(
          std::ranges::count_if(totals, [&](double total) { return total > 0 && total <= most; }));
    };
    const double all = count_up_to(HUGE_VAL);
    const double rarest = count_up_to(as_rare * least);
    for (double& total : totals) {
      total =
          total > 0 ? score * (1 / all + (total <= as_rare * least ? 1 / rarest : 0)) / total : 0;
    }
  }

  const SplittingPlan* plan_;
  const QueueLayout* layout_;
  Steering* steering_;
  Excursions excursions_;
  Scorer unbounded_;
  /// The highest threshold, and for each rate the weight of the frames beyond it.
  double highest_;
  std::vector<double> beyond_;
  double started_ = 0;
  /// The weight that has reached each rank of the fitted importance.
  std::vector<double> ranks_;
  bool recording_ = true;
  std::vector<Cut> cuts_;
  std::vector<FateRecord> records_;
  double frames_recorded_ = 0;
};

}  // namespace

Steering Steering::learn(const SplittingPlan& plan, StreamKey key) {
  Steering steering;
  Excursions plain(plan, steering.quiet, key / 0);
  std::vector<Forecast> forecasts;
  while (forecasts.empty() || (forecasts.size() < plain_cuts && !plain.gave_up())) {
    forecasts.push_back(plain.skip());
  }
  steering.quiet = QuietStates::of(std::move(forecasts));
  steering.passes = plain.passes();
  steering.bounding_levels.assign(plan.task.rates.size(), HUGE_VAL);

  // Pilots go on until one finds about what the last did, at the level where that one stopped.
  double level = 0;
  double share = 0;
  for (int number = 1; number <= most_pilots && !plan.job->spent(); ++number) {
    Pilot pilot(plan, steering, key / number);
    pilot.run();
    const double again = pilot.share_beyond(level);
    if (number > 1 && again <= agreement * share && share <= agreement * again) {
      break;
    }
    level = std::ranges::max(steering.bounding_levels);
    share = pilot.share_beyond(level);
  }
  return steering;
}

}  // namespace fddisim
