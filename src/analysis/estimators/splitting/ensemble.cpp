#include "analysis/estimators/splitting/ensemble.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fddisim {
namespace {

/// A copy lighter than this is no longer split, which keeps weights clear of underflow.
constexpr double least_weight = 1e-250;

}  // namespace

Ensemble::Ensemble(const Subject& subject, Steering steering, StreamKey key, Passes warmup)
    : subject_(&subject),
      steering_(std::move(steering)),
      key_(key / 0),
      random_(key / 1),
      outages_(subject.scales.rare_loss.chance),
      copies_(subject.width, {1 / static_cast<double>(subject.width), {}}),
      planned_(subject.width),
      block_passes_(subject.width, warmup),
      block_gauges_(subject.width),
      block_tally_(subject.columns, subject.width),
      passes_(warmup * static_cast<Passes>(subject.width)) {
  blocks_.push_back(subject.make_rings(key_ / 0, Losses::forced_only));
  blocks_.front().advance(block_passes_, block_tally_);
}

double Ensemble::step(const OnMiss& on_miss, Observations* moves) {
  plan_moves();
  members_.clear();
  member_slots_.clear();
  double mean_passes = 0;
  for (std::size_t block = 0; block < blocks_.size(); ++block) {
    if (const double passes = run_block(block, on_miss); passes > 0) {
      mean_passes += passes;
      gauge_block(block, moves);
    }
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
    blocks_.push_back(subject_->make_rings(key_ / blocks_.size(), Losses::forced_only));
    copies_.resize(copies_.size() + width);
    planned_.resize(copies_.size());
  }
  blocks_[first_vacant_ / width].clone(first_vacant_ % width, blocks_[slot / width], slot % width);
  copies_[first_vacant_] = copies_[slot];
  return first_vacant_;
}

/// A crowded ring's passes are slow, so it makes fewer. Were steps equal in passes, the very copies
/// that matter would leap several levels in one, by luck that too few of them have.
const EpisodeLaw& Ensemble::step_of(int backlogged) {
  const Scales& scales = subject_->scales;
  while (std::cmp_less_equal(steps_.size(), backlogged)) {
    const double busy =
        std::min(1.0, (static_cast<double>(steps_.size()) + 0.5) / subject_->stations);
    const double passes = steering_.step / (scales.idle_pass_time + busy * scales.frame_time);
    steps_.emplace_back(steering_.law.token_loss(), std::max<Passes>(1, std::llround(passes)));
  }
  return steps_[static_cast<std::size_t>(backlogged)];
}

/// A copy's step ends early at a loss, or where its episode ends.
void Ensemble::plan_moves() {
  const EpisodeLaw& law = steering_.law;
  member_slots_.clear();
  for (std::size_t slot = 0; slot < copies_.size(); ++slot) {
    const Copy& copy = copies_[slot];
    const Passes step = step_of(copy.backlogged).affected();
    const Passes left = copy.episode.losses > 0 ? law.affected() - copy.episode.since : step;
    planned_[slot] = {copy.weight > 0 ? std::min(step, left) : 0, false};
    if (copy.weight > 0 && law.token_loss().possible()) {
      member_slots_.push_back(slot);
    }
  }
  for (const std::size_t slot : member_slots_) {
    const Passes passes = planned_[slot].passes;
    const EpisodeLaw& whole = step_of(copies_[slot].backlogged);
    const EpisodeLaw own =
        passes == whole.affected() ? whole : EpisodeLaw(law.token_loss(), passes);
    const double loss_weight = copies_[slot].weight * own.recurrence();
    if (copies_[slot].episode.losses < steering_.most_losses && loss_weight > least_weight &&
        loss_weight < copies_[slot].weight) {
      const std::size_t branch = clone(slot);
      copies_[slot].weight -= loss_weight;
      copies_[slot].share = 1 - own.recurrence();
      const OutageSampler::Draw outage = outages_.draw(random_);
      copies_[branch].weight = loss_weight * outage.weight;
      copies_[branch].share = own.recurrence() * outage.weight;
      planned_[branch] = {own.draw_gap(random_), true, outage.rarity};
    } else if (random_.uniform() < own.recurrence()) {
      planned_[slot] = {own.draw_gap(random_), true, random_.chance()};
    }
  }
}

double Ensemble::run_block(std::size_t block, const OnMiss& on_miss) {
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
  const std::span<const double> watched = block_tally_[steering_.first_miss];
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
      on_miss(copy, block_tally_, ring);
    }
    if (move.loses_token) {
      rings.lose_token(ring, move.rarity);
      episode.losses = std::max(episode.losses, 1);
    } else if (episode.since == steering_.law.affected()) {
      episode = {};
    }
  }
  return weighted_passes;
}

void Ensemble::gauge_block(std::size_t block, Observations* moves) {
  blocks_[block].gauge(steering_.flow, block_gauges_);
  for (std::size_t ring = 0; ring < block_gauges_.size(); ++ring) {
    const std::size_t slot = block * block_gauges_.size() + ring;
    Copy& copy = copies_[slot];
    if (copy.weight == 0) {
      continue;
    }
    const bool ignored = copy.episode.losses > steering_.most_losses || copy.weight < least_weight;
    const Cells::Look look = steering_.cells.look_at(block_gauges_[ring], copy.episode.losses);
    const Cell cell = ignored ? Cells::ignored : look.cell;
    if (moves != nullptr) {
      moves->note_move(copy.cell, cell, copy.share);
    }
    copy = {copy.weight, copy.episode, block_gauges_[ring].backlogged, cell};
    if (const Cell level = ignored ? 0 : look.level; level >= summit_) {
      summit_weight_ = level > summit_ ? copy.weight : std::max(summit_weight_, copy.weight);
      summit_ = level;
    }
    members_.push_back({steering_.bin_of(cell), copy.weight, 0});
    member_slots_.push_back(slot);
  }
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
