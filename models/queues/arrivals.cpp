#include "models/queues/arrivals.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "models/clock.hpp"

namespace fddisim {

Arrivals::Arrivals(const ArrivalLaw& law, StreamKey key, Ticks epoch)
    : law_(&law), random_(key), left_in_message_(law.source.message) {
  start(epoch);
}

void Arrivals::start(Ticks epoch) {
  using enum ArrivalLaw::Kind;
  const Source& source = law_->source;
  if (law_->kind == replay) {
    const std::vector<Frame>& frames = source.replay->frames;
    const Ticks played = epoch - source.replay->start;
    place_.nominal = played < Ticks{0} ? -played : -(played % source.replay->cycle);
    row_ = static_cast<std::uint32_t>(
        std::ranges::lower_bound(frames, -place_.nominal, {}, &Frame::arrival) - frames.begin());
    play_row();
  } else if (law_->kind == clocked) {
    // The message that was due just before time 0 may still be to come.
    const Ticks period = source.gap.max();
    place_.nominal =
        (*source.phase + period - epoch % period) % period - (epoch > Ticks{0} ? 2 : 1) * period;
    do {
      next_message();
    } while (next_.arrival < Ticks{0});
  } else if (law_->kind == interrupted_poisson) {
    // A random instant falls into a gap in proportion to its length.
    const ArrivalLaw::Mixture& gaps = law_->gaps;
    const double fast_time = gaps.fast_chance / gaps.fast_rate;
    const double slow_time = (1 - gaps.fast_chance) / gaps.slow_rate;
    before_.nominal = -mixed_gap(fast_time / (fast_time + slow_time));
    next_.arrival = place_.nominal = mixed_gap(gaps.fast_chance_at(-before_.nominal));
  } else if (law_->kind != saturated) {
    start_at_random();
  }
}

/// Begins as long before time 0 as jitter can hold a frame back, and skips what arrives before 0.
void Arrivals::start_at_random() {
  const Source& source = law_->source;
  place_ = {-source.jitter.max(), -source.jitter.max()};
  if (const OnOff* bursts = source.bursts.get()) {
    if (random_.uniform() < bursts->duty()) {
      place_.on_since -= bursts->on.draw_residual(random_);
    } else {
      place_.on_since = place_.nominal += bursts->off.draw_residual(random_);
    }
  }
  move_on(source.gap.draw_residual(random_));
  while (next_.arrival < Ticks{0}) {
    move_on(source.gap.draw(random_));
  }
  before_.nominal = -clock_range;
  unseen_ = law_->kind != ArrivalLaw::Kind::poisson;
}

void Arrivals::next_message() {
  left_in_message_ = law_->source.message;
  unseen_ = false;
  before_ = place_;
  if (law_->kind == ArrivalLaw::Kind::replay) {
    ++row_;
    play_row();
  } else if (law_->kind == ArrivalLaw::Kind::interrupted_poisson) {
    next_.arrival = place_.nominal += mixed_gap(law_->gaps.fast_chance);
  } else if (std::exchange(restarts_, false)) {
    start_at_random();
  } else {
    move_on(law_->source.gap.draw(random_));
  }
}

void Arrivals::forget_phase() {
  if (law_->kind == ArrivalLaw::Kind::renewal) {
    restarts_ = next_.arrival <= Ticks{0};
    if (!restarts_) {
      start_at_random();
    }
  }
}

/// The end of a burst is drawn anew for each gap, given its age, so nothing of it lies hidden.
void Arrivals::move_on(Ticks gap) {
  const Source& source = law_->source;
  if (const OnOff* bursts = source.bursts.get()) {
    Ticks on_until =
        place_.on_since + bursts->on.draw_at_least(place_.nominal - place_.on_since, random_);
    while (place_.nominal + gap > on_until) {
      gap -= on_until - place_.nominal;
      place_.on_since = place_.nominal = on_until + bursts->off.draw(random_);
      on_until = place_.on_since + bursts->on.draw(random_);
    }
  }
  place_.nominal += gap;
  next_.arrival = place_.nominal + source.jitter.draw(random_);
}

void Arrivals::play_row() {
  const Replay& replay = *law_->source.replay;
  if (row_ == replay.frames.size()) {
    row_ = 0;
    place_.nominal += replay.cycle;
  }
  next_ = {place_.nominal + replay.frames[row_].arrival, replay.frames[row_].length};
}

Ticks Arrivals::mixed_gap(double fast_chance) {
  const double rate = random_.uniform() < fast_chance ? law_->gaps.fast_rate : law_->gaps.slow_rate;
  return nearest_tick(
      Seconds(std::min(random_.exponential(), Distribution::exponential_reach) / rate));
}

void Arrivals::redraw_with_memory(Ticks now) {
  const Source& source = law_->source;
  if (law_->kind == ArrivalLaw::Kind::interrupted_poisson) {
    next_.arrival = place_.nominal =
        now + Ticks{1} + mixed_gap(law_->gaps.fast_chance_at(now - before_.nominal));
    return;
  }
  const bool regular = source.gap.is_constant() && !source.jittered() && !source.bursts;
  if (law_->kind == ArrivalLaw::Kind::replay || (regular && !unseen_)) {
    return;
  }
  if (regular) {
    next_.arrival = place_.nominal =
        Distribution::uniform(now + Ticks{1}, source.gap.max()).draw(random_);
    return;
  }
  // By rejection. The arrival as it stands is a fair draw too, so it stays if all tries fail.
  constexpr int most_tries = 16;
  const Place kept = place_;
  const Ticks kept_arrival = next_.arrival;
  for (int tries = 0; tries < most_tries; ++tries) {
    if (unseen_) {
      start_at_random();
    } else {
      place_ = before_;
      move_on(source.gap.draw(random_));
    }
    if (next_.arrival > now) {
      return;
    }
  }
  place_ = kept;
  next_.arrival = kept_arrival;
}

bool Arrivals::can_hasten(Ticks now, Ticks span) const {
  using enum ArrivalLaw::Kind;
  return next_.arrival > now &&
         (law_->kind == poisson ||
          (law_->kind == interrupted_poisson && now - before_.nominal > law_->gaps.lull) ||
          (law_->kind == renewal && unseen_ && now + span < law_->source.shortest_gap()));
}

double Arrivals::hasten(Ticks now, Ticks span) {
  const Source& source = law_->source;
  const Ticks delay = Distribution::uniform(Ticks{1}, span).draw(random_);
  next_.arrival = now + delay;
  place_.nominal = next_.arrival - source.jitter.draw(random_);
  const auto exponential = [&](double rate) {
    return rate * in_seconds(span) * std::exp(-rate * in_seconds(delay));
  };
  if (law_->kind == ArrivalLaw::Kind::poisson) {
    return exponential(1 / in_seconds(source.gap.mean()));
  }
  if (law_->kind == ArrivalLaw::Kind::interrupted_poisson) {
    const double fast = law_->gaps.fast_chance_at(now - before_.nominal);
    return fast * exponential(law_->gaps.fast_rate) +
           (1 - fast) * exponential(law_->gaps.slow_rate);
  }
  // Within the shortest gap there is at most one arrival, and it has the density of the mean rate.
  return span / (source.gap.mean() - now);
}

double Arrivals::favour_short_gap(Ticks last, Ticks horizon, double boost) {
  // Capping the biased chance keeps the likelihood ratio of a long gap at 2 or less.
  constexpr double most_chance = 0.5;
  const Distribution& gap = law_->source.gap;
  if (law_->kind != ArrivalLaw::Kind::poisson || left_in_message_ < law_->source.message ||
      horizon <= last) {
    return 1;
  }
  const double chance = -std::expm1(-((horizon - last) / gap.mean()));
  const double favoured = std::min(boost * chance, most_chance);
  if (favoured <= chance) {
    return 1;
  }
  const bool is_short = random_.uniform() < favoured;
  next_.arrival = place_.nominal =
      is_short ? last + nearest_tick(gap.mean() * -std::log1p(-chance * random_.uniform()))
               : horizon + gap.draw(random_);
  return is_short ? chance / favoured : (1 - chance) / (1 - favoured);
}

void Arrivals::rewind(Ticks origin) {
  const Ticks before = next_.arrival;
  fddisim::rewind(next_.arrival, origin);
  if (law_->kind == ArrivalLaw::Kind::saturated) {
    return;
  }
  // The rest moves just as far, so that an old backlog keeps its pattern.
  const Ticks shift = before - next_.arrival;
  for (Place* place : {&place_, &before_}) {
    place->nominal -= shift;
    place->on_since -= law_->kind == ArrivalLaw::Kind::bursts ? shift : Ticks{0};
  }
}

}  // namespace fddisim
