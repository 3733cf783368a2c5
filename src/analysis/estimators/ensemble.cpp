#include "analysis/estimators/ensemble.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace fddisim {
namespace {

/// Bins tell apart no, one, and several recent losses.
constexpr std::uint32_t layers = 3;
/// Bins of the number of waiting sources are one standard deviation of such a count wide.
std::uint32_t crowd_of(int backlogged) {
  static const double k = std::getenv("CROWD") ? std::atof(std::getenv("CROWD")) : 2;
  return static_cast<std::uint32_t>(k * std::sqrt(static_cast<float>(backlogged)));
}

/// A bin lighter than this is no longer refilled, which keeps weights clear of underflow.
constexpr double least_weight = 1e-250;

}  // namespace

Ensemble::Ensemble(const Subject& subject, Steering steering, Column watched, StreamKey key,
                   Passes warmup)
    : subject_(&subject),
      steering_(std::move(steering)),
      watched_(watched),
      key_(key),
      random_(key),
      step_law_(steering_.law.token_loss(), steering_.step),
      copies_(subject.width, {1 / static_cast<double>(subject.width), {}}),
      planned_(subject.width),
      block_passes_(subject.width, warmup),
      block_gauges_(subject.width),
      block_tally_(subject.columns, subject.width),
      passes_(warmup * static_cast<Passes>(subject.width)) {
  blocks_.push_back(subject.make_rings(key_ / 4 / 0, Losses::forced_only));
  blocks_.front().advance(block_passes_, block_tally_);
}

double Ensemble::step(const Observer& observe) {
  plan_moves();
  members_.clear();
  member_slots_.clear();
  double mean_passes = 0;
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    mean_passes += run_block(block, observe);
  }
  moves_ += static_cast<std::int64_t>(members_.size());
  resample();
  return mean_passes;
}

void Ensemble::forget_summit() {
  summit_ = 0;
  summit_weight_ = 0;
}

/// Copies a slot into the first vacant one, which keeps the blocks full.
std::size_t Ensemble::clone(std::size_t slot) {
  const std::size_t width = subject_->width;
  while (first_vacant_ < copies_.size() && copies_[first_vacant_].weight > 0) {
    ++first_vacant_;
  }
  if (first_vacant_ == copies_.size()) {
    blocks_.push_back(subject_->make_rings(key_ / 4 / blocks_.size(), Losses::forced_only));
    copies_.resize(copies_.size() + width);
    planned_.resize(copies_.size());
  }
  blocks_[first_vacant_ / width].clone(first_vacant_ % width, blocks_[slot / width], slot % width);
  copies_[first_vacant_] = copies_[slot];
  return first_vacant_;
}

/// A copy's step ends early at a loss, or where its episode ends.
void Ensemble::plan_moves() {
  const EpisodeLaw& law = steering_.law;
  member_slots_.clear();
  for (std::size_t slot = 0; slot < copies_.size(); ++slot) {
    const auto& [weight, episode] = copies_[slot];
    const Passes left = episode.losses > 0 ? law.affected() - episode.since : steering_.step;
    planned_[slot] = {weight > 0 ? std::min(steering_.step, left) : 0, false};
    if (weight > 0 && law.token_loss().possible()) {
      member_slots_.push_back(slot);
    }
  }
  for (const std::size_t slot : member_slots_) {
    const Passes passes = planned_[slot].passes;
    const EpisodeLaw own = passes == steering_.step ? step_law_ : EpisodeLaw(law.token_loss(), passes);
    const double loss_weight = copies_[slot].weight * own.recurrence();
    if (copies_[slot].episode.losses < steering_.most_losses && loss_weight > least_weight &&
        loss_weight < copies_[slot].weight) {
      const std::size_t branch = clone(slot);
      copies_[slot].weight -= loss_weight;
      copies_[branch].weight = loss_weight;
      planned_[branch] = {own.draw_gap(random_), true};
    } else if (random_.uniform() < own.recurrence()) {
      planned_[slot] = {own.draw_gap(random_), true};
    }
  }
}

double Ensemble::run_block(std::size_t block, const Observer& observe) {
  const std::size_t width = subject_->width;
  const std::size_t first = block * width;
  Passes made = 0;
  for (std::size_t ring = 0; ring < width; ++ring) {
    block_passes_[ring] = planned_[first + ring].passes;
    made += block_passes_[ring];
  }
  if (made == 0) {
    return 0;
  }
  passes_ += made;
  Rings& rings = blocks_[block];
  block_tally_.clear();
  rings.advance(block_passes_, block_tally_);

  double weighted_passes = 0;
  const std::span<const double> watched = block_tally_[watched_];
  for (std::size_t ring = 0; ring < width; ++ring) {
    Copy& copy = copies_[first + ring];
    const Move move = planned_[first + ring];
    weighted_passes += copy.weight * static_cast<double>(move.passes);
    Episode& episode = copy.episode;
    if (episode.losses > 0) {
      episode.since += move.passes;
      if (move.loses_token) {
        episode = {episode.losses + 1, episode.span + episode.since, 0};
      }
    }
    if (watched[ring] > 0) {
      observe(copy, block_tally_, ring);
    }
    if (move.loses_token) {
      rings.lose_token(ring);
      episode.losses = std::max(episode.losses, 1);
    } else if (episode.since == steering_.law.affected()) {
      episode = {};
    }
  }

  rings.gauge(steering_.flow, block_gauges_);
  for (std::size_t ring = 0; ring < width; ++ring) {
    if (const Copy& copy = copies_[first + ring]; copy.weight > 0) {
      members_.push_back({bin_of(copy, block_gauges_[ring]), copy.weight, 0});
      member_slots_.push_back(first + ring);
    }
  }
  return weighted_passes;
}

std::uint32_t Ensemble::bin_of(const Copy& copy, const Gauge& gauge) {
  if (copy.episode.losses > steering_.most_losses || copy.weight < least_weight) {
    return 0;
  }
  const std::vector<Seconds>& levels = steering_.levels;
  std::size_t level = 0;
  for (const Seconds start : levels) {
    level += gauge.oldest >= start ? 1U : 0U;
  }
  if (level >= summit_) {
    summit_weight_ = level > summit_ ? copy.weight : std::max(summit_weight_, copy.weight);
    summit_ = level;
  }
  const auto layer = std::min(static_cast<std::uint32_t>(copy.episode.losses), layers - 1);
  const auto row = crowd_of(gauge.backlogged) * static_cast<std::uint32_t>(levels.size() + 1) +
                   static_cast<std::uint32_t>(level);
  return 1 + row * layers + layer;
}

void Ensemble::resample() {
  resampler_.resample(members_, steering_.copies_per_bin, random_);
  for (std::size_t member = 0; member < members_.size(); ++member) {
    copies_[member_slots_[member]].weight =
        members_[member].offspring > 0 ? members_[member].weight : 0;
  }
  first_vacant_ = 0;
  for (std::size_t member = 0; member < members_.size(); ++member) {
    for (int sibling = 1; sibling < members_[member].offspring; ++sibling) {
      clone(member_slots_[member]);
    }
  }
}

}  // namespace fddisim
