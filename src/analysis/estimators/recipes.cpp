#include "analysis/estimators/recipes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "analysis/estimators/block_walker.hpp"

namespace fddisim {
namespace {

std::int64_t batches_in(Passes passes, double batch_passes) {
  return static_cast<std::int64_t>(std::ceil(static_cast<double>(passes) / batch_passes));
}

class SteadyWalker final : public BlockWalker {
 public:
  SteadyWalker(const Job& job, StreamKey key, Losses losses, Passes batch)
      : BlockWalker(job, key, losses), batch_(batch) {}

  void walk(std::int64_t batches, std::span<Tally> parts) override {
    advance_all(batches * batch_, parts[0]);
  }

 private:
  Passes batch_;
};

class EpisodeWalker final : public BlockWalker {
 public:
  EpisodeWalker(const Job& job, StreamKey key, EpisodeKind kind)
      : BlockWalker(job, key, Losses::forced_only),
        kind_(std::move(kind)),
        episodes_(rings_.size()),
        weights_(rings_.size()),
        rests_(rings_.size()),
        episode_(subject_->columns, rings_.size()),
        scratch_(episode_) {
    if (subject_->has_phases || kind_.outages.tilted()) {
      calm_ = subject_->make_rings(key / 2, Losses::forced_only);
      spread_over_period(*calm_);
      std::ranges::fill(steps_, job.warmup);
      advance(*calm_, scratch_);
    }
    // Gated and exhaustive stations send a whole backlog within a few passes.
    const double frames_per_pass = subject_->scales.rare_loss.burst / subject_->scales.drain;
    stride_ =
        1 + static_cast<Passes>(static_cast<double>(stride_) / std::max(1.0, frames_per_pass / 16));
  }

  void walk(std::int64_t batches, std::span<Tally> parts) override {
    for (; batches > 0; --batches) {
      find_starts();
      episode_.clear();
      run_losses();
      const Passes last_fifth = last_fifth_of(kind_.law.affected());
      // A loss restarts any pattern of rotations, so a fixed window would always see the same part.
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        rests_[ring] = subject_->has_phases && kind_.law.affected() >= 2 * last_fifth
                           ? random_.below(static_cast<int>(last_fifth))
                           : 0;
        steps_[ring] = kind_.law.affected() - last_fifth - rests_[ring];
      }
      advance(episode_);
      scratch_.clear();
      advance_all(last_fifth, scratch_);
      if (subject_->has_phases) {
        steps_ = rests_;
        advance(episode_);
      }
      add_weighted(scratch_, kind_.law.token_loss(), parts.back());
      episode_ += scratch_;
      for (std::size_t rate = 0; rate < kind_.rates.size(); ++rate) {
        add_weighted(episode_, kind_.rates[rate], parts[rate]);
      }
    }
  }

 private:
  /// Episodes normally run back to back, with a few untallied passes between them: a fixed return
  /// station and a period of whole rotations would otherwise put every loss in the same place.
  ///
  /// That is not enough where losses could lock onto the phase of the traffic, or where an outage
  /// of little weight could spill over into the next episode. There each episode starts as a clone
  /// of a ring that never loses its token.
  void find_starts() {
    if (!calm_ && subject_->loss_scatters_token) {
      return;
    }
    const int rotations =
        calm_ ? 1 + static_cast<int>(kind_.law.affected() / subject_->stations) : 1;
    for (Passes& step : steps_) {
      step = random_.below(rotations * subject_->stations);
    }
    advance(calm_ ? *calm_ : rings_, scratch_);
    for (std::size_t ring = 0; calm_ && ring < rings_.size(); ++ring) {
      rings_.clone(ring, *calm_, ring);
    }
  }

  void lose_token(std::size_t ring) {
    const auto [rarity, weight] = kind_.outages.draw(random_);
    rings_.lose_token(ring, rarity);
    weights_[ring] *= weight;
    cost += subject_->costs.recovery;
  }

  /// Runs each ring up to and including the last loss of its episode.
  void run_losses() {
    for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
      const int more = kind_.open_ended ? kind_.law.draw_further_losses(random_) : 0;
      episodes_[ring] = {kind_.losses + more, 0, kind_.law.affected()};
      weights_[ring] = 1;
      lose_token(ring);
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
          lose_token(ring);
        }
      }
    }
  }

  void add_weighted(const Tally& tally, Probability rate, Tally& part) {
    const bool as_drawn =
        rate.value() == kind_.law.token_loss().value() || (kind_.losses == 1 && !kind_.open_ended);
    if (as_drawn && !kind_.outages.tilted()) {
      part += tally;
      return;
    }
    const EpisodeLaw other(as_drawn ? kind_.law.token_loss() : rate, kind_.law.affected());
    const double frequency =
        other.rate(kind_.losses, kind_.open_ended) / kind_.law.rate(kind_.losses, kind_.open_ended);
    for (std::size_t ring = 0; ring < rings_.size() && frequency > 0; ++ring) {
      part.add_row(tally, ring,
                   weights_[ring] * other.likelihood_ratio(kind_.law, episodes_[ring]) / frequency);
    }
  }

  EpisodeKind kind_;
  std::optional<Rings> calm_;
  std::vector<Episode> episodes_;
  /// Of the outages that each ring's episode drew.
  std::vector<double> weights_;
  /// The passes of each ring's episode that follow its "last fifth".
  std::vector<Passes> rests_;
  Tally episode_;
  Tally scratch_;
};

/// Draws the losses itself, so that it can stop each ring where its part changes.
class SortingWalker final : public BlockWalker {
 public:
  SortingWalker(const Job& job, StreamKey key, Passes affected)
      : BlockWalker(job, key, Losses::forced_only),
        affected_(affected),
        loss_gap_(subject_->token_loss),
        stint_(subject_->columns, rings_.size()) {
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
          rings_.lose_token(ring, random_.chance());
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
  return {
      .start = [=, &job](StreamKey key) { return std::make_unique<Kind>(job, key, arguments...); },
      .rings = job.subject.width,
      .batch_passes = batch_passes,
      .warmup = batches_in(job.warmup, batch_passes),
      .stride = stride_of(job.subject, batch_passes)};
}

}  // namespace

Recipe free_running(const Job& job, Losses losses) {
  return recipe_for<SteadyWalker>(job, 1, losses, Passes{1});
}

Recipe error_free_batches(const Job& job, Passes length) {
  return recipe_for<SteadyWalker>(job, static_cast<double>(length), Losses::forced_only, length);
}

Recipe episodes(const Job& job, const EpisodeKind& kind) {
  const double batch_passes = static_cast<double>(kind.law.affected()) * (kind.losses + 1) / 2;
  Recipe recipe = recipe_for<EpisodeWalker>(job, batch_passes, kind);
  recipe.parts = kind.rates.size() + 1;
  const Costs& costs = job.subject.costs;
  recipe.stride = stride_of(job.subject, batch_passes,
                            (kind.losses + 3) * costs.advance + kind.losses * costs.recovery);
  if (!job.subject.stable_with(Probability(std::min(1.0, kind.losses / batch_passes)))) {
    // So many losses overload the ring. It has no steady state to wait for.
    constexpr std::int64_t token_warmup = 100;
    recipe.warmup = std::min(recipe.warmup, token_warmup);
  }
  return recipe;
}

Recipe affected_batches(const Job& job, Passes length) {
  return episodes(job,
                  {EpisodeLaw(Probability{}, length), 1, false, {Probability{}}, TailSampler()});
}

Recipe sorted_run(const Job& job, Passes affected) {
  Recipe recipe = recipe_for<SortingWalker>(job, 1, affected);
  recipe.parts = 2;
  recipe.stride =
      stride_of(job.subject, 1, job.subject.costs.advance / static_cast<double>(affected));
  return recipe;
}

}  // namespace fddisim
