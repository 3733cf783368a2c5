#include "analysis/sampling/batch_specs.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include "analysis/sampling/block_sampler.hpp"

namespace fddisim {
namespace {

class SteadySampler final : public BlockSampler {
 public:
  SteadySampler(const Job& job, StreamKey key, Losses losses, Passes batch)
      : BlockSampler(job, key, losses), batch_(batch) {}

  void run_batches(std::int64_t batches, std::span<Tally> parts) override {
    advance_all(batches * batch_, parts[0]);
  }

 private:
  Passes batch_;
};

class EpisodeSampler final : public BlockSampler {
 public:
  EpisodeSampler(const Job& job, StreamKey key, EpisodeKind kind)
      : BlockSampler(job, key, Losses::forced_only),
        kind_(std::move(kind)),
        episodes_(rings_.size()),
        weights_(rings_.size()),
        rests_(rings_.size()),
        episode_(model_->columns, rings_.size()),
        scratch_(episode_) {
    if (model_->has_phases || kind_.outages.tilted()) {
      loss_free_ = model_->make_rings(key / 2, Losses::forced_only);
      spread_over_period(*loss_free_);
      std::ranges::fill(steps_, job.warmup);
      advance(*loss_free_, scratch_);
    }
    // Gated and exhaustive stations send a whole backlog within a few passes, so the stride shrinks
    // where a pass may have more than 16 frames.
    const double frames_per_pass = model_->scales.rare_loss.burst / model_->scales.drain;
    stride_ =
        1 + static_cast<Passes>(static_cast<double>(stride_) / std::max(1.0, frames_per_pass / 16));
  }

  void run_batches(std::int64_t batches, std::span<Tally> parts) override {
    for (; batches > 0; --batches) {
      find_starts();
      episode_.clear();
      run_losses();
      const Passes last_fifth = last_fifth_of(kind_.law.affected());
      // A loss restarts any pattern of rotations, so a fixed window would always see the same part.
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        rests_[ring] = model_->has_phases && kind_.law.affected() >= 2 * last_fifth
                           ? random_.below(static_cast<int>(last_fifth))
                           : 0;
        steps_[ring] = kind_.law.affected() - last_fifth - rests_[ring];
      }
      advance(episode_);
      scratch_.clear();
      advance_all(last_fifth, scratch_);
      if (model_->has_phases) {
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
  /// station and a period of whole rotations would otherwise put every loss in the same countdown.
  ///
  /// That is not enough where losses could lock onto the phase of the traffic, or where an outage
  /// of little weight could spill over into the next episode. There each episode starts as a clone
  /// of a ring that never loses its token.
  void find_starts() {
    if (!loss_free_ && model_->loss_scatters_token) {
      return;
    }
    const int rotations =
        loss_free_ ? 1 + static_cast<int>(kind_.law.affected() / model_->stations) : 1;
    for (Passes& step : steps_) {
      step = random_.below(rotations * model_->stations);
    }
    advance(loss_free_ ? *loss_free_ : rings_, scratch_);
    for (std::size_t ring = 0; loss_free_ && ring < rings_.size(); ++ring) {
      rings_.clone(ring, *loss_free_, ring);
    }
  }

  void lose_token(std::size_t ring) {
    const auto [rarity, weight] = kind_.outages.draw(random_);
    rings_.lose_token(ring, rarity);
    weights_[ring] *= weight;
    cost += model_->costs.recovery;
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
  std::optional<Rings> loss_free_;
  std::vector<Episode> episodes_;
  /// The likelihood ratio of the outages that each ring's episode drew.
  std::vector<double> weights_;
  /// The passes of each ring's episode that follow its "last fifth".
  std::vector<Passes> rests_;
  Tally episode_;
  Tally scratch_;
};

/// Draws the losses itself, so that it can stop each ring where its part changes.
class SortingSampler final : public BlockSampler {
 public:
  SortingSampler(const Job& job, StreamKey key, Passes affected)
      : BlockSampler(job, key, Losses::forced_only),
        affected_(affected),
        loss_gap_(model_->token_loss),
        segment_(model_->columns, rings_.size()) {
    for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
      countdowns_.push_back({0, loss_gap_.draw(random_), 0});
    }
  }

  void run_batches(std::int64_t batches, std::span<Tally> parts) override {
    for (Countdown& countdown : countdowns_) {
      countdown.left = batches;
    }
    while (std::ranges::any_of(countdowns_,
                               [](const Countdown& countdown) { return countdown.left > 0; })) {
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        const Countdown& countdown = countdowns_[ring];
        steps_[ring] =
            std::min({countdown.left, countdown.until_loss,
                      countdown.affected_left > 0 ? countdown.affected_left : affected_});
      }
      segment_.clear();
      advance(segment_);
      for (std::size_t ring = 0; ring < rings_.size(); ++ring) {
        Countdown& countdown = countdowns_[ring];
        parts[countdown.affected_left > 0 ? 0 : 1].add_row(segment_, ring, 1);
        countdown = {countdown.left - steps_[ring], countdown.until_loss - steps_[ring],
                     std::max<Passes>(countdown.affected_left - steps_[ring], 0)};
        if (countdown.until_loss == 0) {
          rings_.lose_token(ring, random_.chance());
          countdown = {countdown.left, loss_gap_.draw(random_), affected_};
        }
      }
    }
  }

 private:
  /// A ring's passes until the call ends, until its next loss, and until its affected period ends.
  struct Countdown {
    Passes left;
    Passes until_loss;
    Passes affected_left;
  };

  Passes affected_;
  Geometric loss_gap_;
  std::vector<Countdown> countdowns_;
  Tally segment_;
};

template <class Kind, class... Arguments>
BatchSpec spec_for(const Job& job, double batch_passes, const Arguments&... arguments) {
  return {
      .start = [=, &job](StreamKey key) { return std::make_unique<Kind>(job, key, arguments...); },
      .rings = job.model.width,
      .batch_passes = batch_passes,
      .warmup =
          static_cast<std::int64_t>(std::ceil(static_cast<double>(job.warmup) / batch_passes)),
      .stride = stride_of(job.model, batch_passes)};
}

}  // namespace

BatchSpec free_running(const Job& job, Losses losses) {
  return spec_for<SteadySampler>(job, 1, losses, Passes{1});
}

BatchSpec error_free_batches(const Job& job, Passes length) {
  return spec_for<SteadySampler>(job, static_cast<double>(length), Losses::forced_only, length);
}

BatchSpec episodes(const Job& job, const EpisodeKind& kind) {
  const double batch_passes = static_cast<double>(kind.law.affected()) * (kind.losses + 1) / 2;
  BatchSpec spec = spec_for<EpisodeSampler>(job, batch_passes, kind);
  spec.parts = kind.rates.size() + 1;
  const Costs& costs = job.model.costs;
  spec.stride = stride_of(job.model, batch_passes,
                          (kind.losses + 3) * costs.advance + kind.losses * costs.recovery);
  if (!job.model.stable_with(Probability(std::min(1.0, kind.losses / batch_passes)))) {
    // So many losses overload the ring. It has no steady state to wait for.
    constexpr std::int64_t token_warmup = 100;
    spec.warmup = std::min(spec.warmup, token_warmup);
  }
  return spec;
}

BatchSpec affected_batches(const Job& job, Passes length) {
  return episodes(job,
                  {EpisodeLaw(Probability{}, length), 1, false, {Probability{}}, TailSampler()});
}

BatchSpec sorted_run(const Job& job, Passes affected) {
  BatchSpec spec = spec_for<SortingSampler>(job, 1, affected);
  spec.parts = 2;
  spec.stride = stride_of(job.model, 1, job.model.costs.advance / static_cast<double>(affected));
  return spec;
}

}  // namespace fddisim
