#include "protocols/polling/vector/vector_rings.hpp"

#include <algorithm>
#include <functional>
#include <limits>

namespace fddisim {

VectorRings::VectorRings(const LanePlan& plan, StreamKey key, Losses losses)
    : block_(plan, key / 0),
      ring_(&plan.layout->ring),
      random_(key / 1),
      loss_gap_(losses == Losses::random ? ring_->faults.token_loss : Probability{}) {
  for (Token& token : tokens_) {
    token = {loss_gap_.draw(random_), 0, random_.below(ring_->stations())};
  }
}

void VectorRings::advance(std::span<const Passes> passes, Tally& tally) {
  // Step numbers must fit a lane even if each pass first sits out a whole rotation.
  const Passes most = std::numeric_limits<std::int32_t>::max() / (ring_->stations() + 1);
  const Passes longest = std::ranges::max(passes);
  if (longest <= most) {
    return advance_briefly(passes, tally);
  }
  for (Passes done = 0; done < longest; done += most) {
    std::array<Passes, width> part{};
    std::ranges::transform(passes, part.begin(),
                           [&](Passes all) { return std::clamp<Passes>(all - done, 0, most); });
    advance_briefly(part, tally);
  }
}

void VectorRings::advance_briefly(std::span<const Passes> passes, Tally& tally) {
  block_.restart_steps();
  last_start_ = 0;
  last_stop_ = 0;
  first_finish_ = std::numeric_limits<std::int64_t>::max();
  for (std::size_t lane = 0; lane < width; ++lane) {
    tokens_[lane].unplanned = passes[lane];
    plan_stint(lane);
  }

  while (block_.step() < last_stop_) {
    const std::int64_t end = losses_.empty() ? last_stop_ : losses_.front().first;
    block_.run_until(std::min(last_start_, end), Attendance::some, tally);
    block_.run_until(std::min(first_finish_, end), Attendance::all, tally);
    block_.run_until(end, Attendance::some, tally);
    while (!losses_.empty() && losses_.front().first == end) {
      const std::size_t lane = losses_.front().second;
      std::ranges::pop_heap(losses_, std::greater<>{});
      losses_.pop_back();
      tokens_[lane].until_loss = loss_gap_.draw(random_);
      block_.make_room_for_stall(tally);
      lose_token(lane, random_.chance());
      plan_stint(lane);
    }
  }
  block_.finish(passes, tally);
}

/// Puts a lane on the timetable until its next loss or the end of its passes.
inline void VectorRings::plan_stint(std::size_t lane) {
  Token& token = tokens_[lane];
  const int stations = ring_->stations();
  const Passes passes = std::min(token.unplanned, token.until_loss);
  // Without a branch, which would be mispredicted half of the time.
  const auto wrapped = [stations](int station) { return station + (stations & (station >> 31)); };
  const int away = wrapped(token.station - block_.station());
  const std::int64_t first = block_.step() + (passes > 0 ? away : 0);
  const std::int64_t stop = first + passes;
  block_.attend(lane, first, stop);

  if (passes != last_stint_.passes) {
    last_stint_ = {passes, static_cast<int>(passes) % stations};
  }
  token.station = wrapped(token.station + last_stint_.hops - stations);
  token.unplanned -= passes;
  token.until_loss -= passes;
  last_start_ = std::max(last_start_, first);
  last_stop_ = std::max(last_stop_, stop);
  if (token.until_loss == 0) {
    losses_.emplace_back(stop, lane);
    std::ranges::push_heap(losses_, std::greater<>{});
  } else {
    first_finish_ = std::min(first_finish_, stop);
  }
}

void VectorRings::lose_token(std::size_t ring, Probability rarity) {
  Token& token = tokens_[ring];
  block_.stall(ring, ring_->faults.recovery.exceeded_with(rarity));
  token.station = ring_->faults.token_return.draw(token.station, ring_->stations(), random_);
}

void VectorRings::clone(std::size_t ring, const VectorRings& from, std::size_t original) {
  block_.clone(ring, from.block_, original);
  tokens_[ring] = {loss_gap_.draw(random_), 0, from.tokens_[original].station};
}

}  // namespace fddisim
