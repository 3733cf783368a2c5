#include "analysis/estimators/recipes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "analysis/estimators/block_walker.hpp"

namespace fddisim {
namespace {

std::int64_t batches_in(Passes passes, double batch_passes) {
  return static_cast<std::int64_t>(std::ceil(static_cast<double>(passes) / batch_passes));
}

class SteadyWalker final : public BlockWalker {
 public:
  SteadyWalker(const Subject& subject, StreamKey key, Losses losses, Passes batch)
      : BlockWalker(subject, key, losses), batch_(batch) {}

  void walk(std::int64_t batches, std::span<Tally> parts) override {
    advance_all(batches * batch_, parts[0]);
  }

 private:
  Passes batch_;
};

struct EpisodeKind {
  EpisodeLaw law;
  int losses;
  bool open_ended;
  std::vector<Probability> rates;
};

class EpisodeWalker final : public BlockWalker {
 public:
  EpisodeWalker(const Subject& subject, StreamKey key, const EpisodeKind& kind)
      : BlockWalker(subject, key, Losses::forced_only),
        kind_(kind),
        episodes_(rings_.size()),
        episode_(subject.columns, rings_.size()),
        scratch_(episode_) {}

  void walk(std::int64_t batches, std::span<Tally> parts) override {
    for (; batches > 0; --batches) {
      if (!subject_->loss_scatters_token) {
        move_tokens_at_random();
      }
      episode_.clear();
      run_losses();
      const Passes last_fifth = last_fifth_of(kind_.law.affected());
      advance_all(kind_.law.affected() - last_fifth, episode_);
      scratch_.clear();
      advance_all(last_fifth, scratch_);
      parts.back() += scratch_;
      episode_ += scratch_;
      for (std::size_t rate = 0; rate < kind_.rates.size(); ++rate) {
        add_weighted(kind_.rates[rate], parts[rate]);
      }
    }
  }

 private:
  /// Without these few untallied passes, a fixed return station and a period that is a multiple of
  /// the number of stations would put every loss in the same place.
  void move_tokens_at_random() {
    for (Passes& step : steps_) {
      step = random_.below(subject_->stations);
    }
    advance(scratch_);
  }

  /// Runs each ring up to and including the last loss of its episode.
  void run_losses() {
    for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
      const int more = kind_.open_ended ? kind_.law.draw_further_losses(random_) : 0;
      episodes_[ring] = {kind_.losses + more, 0, kind_.law.affected()};
      rings_.lose_token(ring);
    }
    const int most = std::ranges::max(episodes_, {}, &Episode::losses).losses;
    for (int done = 1; done < most; ++done) {
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        steps_[ring] = done < episodes_[ring].losses ? kind_.law.draw_gap(random_) : 0;
        episodes_[ring].span += steps_[ring];
      }
      advance(episode_);
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        if (steps_[ring] > 0) {
          rings_.lose_token(ring);
        }
      }
    }
  }

  void add_weighted(Probability rate, Tally& part) {
    if (rate.value() == kind_.law.token_loss().value() ||
        (kind_.losses == 1 && !kind_.open_ended)) {
      part += episode_;
      return;
    }
    const EpisodeLaw other(rate, kind_.law.affected());
    const double frequency =
        other.rate(kind_.losses, kind_.open_ended) / kind_.law.rate(kind_.losses, kind_.open_ended);
    for (std::size_t ring = 0; ring < rings_.size() && frequency > 0; ++ring) {
      part.add_row(episode_, ring, other.likelihood_ratio(kind_.law, episodes_[ring]) / frequency);
    }
  }

  EpisodeKind kind_;
  std::vector<Episode> episodes_;
  Tally episode_;
  Tally scratch_;
};

/// Draws the losses itself, so that it can stop each ring where its part changes.
class SortingWalker final : public BlockWalker {
 public:
  SortingWalker(const Subject& subject, StreamKey key, Passes affected)
      : BlockWalker(subject, key, Losses::forced_only),
        affected_(affected),
        loss_gap_(subject.token_loss),
        stint_(subject.columns, rings_.size()) {
    for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
      places_.push_back({0, loss_gap_.draw(random_), 0});
    }
  }

  void walk(std::int64_t batches, std::span<Tally> parts) override {
    for (Place& place : places_) {
      place.left = batches;
    }
    while (std::ranges::any_of(places_, [](const Place& place) { return place.left > 0; })) {
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        const Place& place = places_[ring];
        steps_[ring] = std::min({place.left, place.until_loss,
                                 place.affected_left > 0 ? place.affected_left : affected_});
      }
      stint_.clear();
      advance(stint_);
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        Place& place = places_[ring];
        parts[place.affected_left > 0 ? 0 : 1].add_row(stint_, ring, 1);
        place = {place.left - steps_[ring], place.until_loss - steps_[ring],
                 std::max<Passes>(place.affected_left - steps_[ring], 0)};
        if (place.until_loss == 0) {
          rings_.lose_token(ring);
          place = {place.left, loss_gap_.draw(random_), affected_};
        }
      }
    }
  }

 private:
  struct Place {
    Passes left;
    Passes until_loss;
    Passes affected_left;
  };

  Passes affected_;
  Geometric loss_gap_;
  std::vector<Place> places_;
  Tally stint_;
};

template <class Kind, class... Arguments>
Recipe recipe_for(const Job& job, double batch_passes, Arguments... arguments) {
  const Subject* subject = &job.subject;
  return {
      .start = [=](StreamKey key) { return std::make_unique<Kind>(*subject, key, arguments...); },
      .rings = subject->width,
      .batch_passes = batch_passes,
      .warmup = batches_in(job.warmup, batch_passes),
      .stride = batches_in(stride_of(*subject), batch_passes)};
}

}  // namespace

Passes stride_of(const Subject& subject) {
  return static_cast<Passes>(std::ceil(65536 / std::max(1.0, subject.scales.frames_per_pass)));
}

Recipe free_running(const Job& job, Losses losses) {
  return recipe_for<SteadyWalker>(job, 1, losses, Passes{1});
}

Recipe error_free_batches(const Job& job, Passes length) {
  return recipe_for<SteadyWalker>(job, static_cast<double>(length), Losses::forced_only, length);
}

Recipe episodes(const Job& job, const EpisodeLaw& law, int losses, bool open_ended,
                const std::vector<Probability>& rates) {
  const double batch_passes = static_cast<double>(law.affected()) * (losses + 1) / 2;
  Recipe recipe =
      recipe_for<EpisodeWalker>(job, batch_passes, EpisodeKind{law, losses, open_ended, rates});
  recipe.parts = rates.size() + 1;
  if (!job.subject.stable_with(Probability(std::min(1.0, losses / batch_passes)))) {
    // So many losses overload the ring. It has no steady state to wait for.
    constexpr std::int64_t token_warmup = 100;
    recipe.warmup = std::min(recipe.warmup, token_warmup);
  }
  return recipe;
}

Recipe affected_batches(const Job& job, Passes length) {
  return episodes(job, EpisodeLaw(Probability{}, length), 1, false, {Probability{}});
}

Recipe sorted_run(const Job& job, Passes affected) {
  Recipe recipe = recipe_for<SortingWalker>(job, 1, affected);
  recipe.parts = 2;
  return recipe;
}

}  // namespace fddisim
