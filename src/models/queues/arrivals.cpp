#include "models/queues/arrivals.hpp"

#include <algorithm>

#include "models/clock.hpp"

namespace fddisim {

Arrivals::Arrivals(const Source& source, const Distribution& lengths, StreamKey key, Ticks epoch)
    : source_(&source), lengths_(&lengths), random_(key) {
  if (source.replay) {
    const std::vector<Frame>& frames = source.replay->frames;
    const Ticks played = epoch - source.replay->start;
    nominal_ = played < Ticks{0} ? -played : -(played % source.replay->cycle);
    row_ = static_cast<std::size_t>(
        std::ranges::lower_bound(frames, -nominal_, {}, &Frame::arrival) - frames.begin());
  } else if (source.phase) {
    const Ticks period = source.gap.max();
    nominal_ = (*source.phase + period - epoch % period) % period;
  } else if (!source.saturated) {
    nominal_ = source.gap.draw_residual(random_);
  }
  if (const OnOff* bursts = source.bursts.get()) {
    const bool on = random_.uniform() < bursts->duty();
    const Ticks pause = on ? Ticks{0} : bursts->off.draw_residual(random_);
    nominal_ += pause;
    on_until_ = pause + (on ? bursts->on.draw_residual(random_) : bursts->on.draw(random_));
  }
  begin_message();
  draw_length();
}

void Arrivals::next_message() {
  if (source_->replay) {
    ++row_;
  } else {
    nominal_ += source_->gap.draw(random_);
  }
  begin_message();
}

void Arrivals::begin_message() {
  left_in_message_ = source_->message;
  if (const Replay* replay = source_->replay.get()) {
    if (row_ == replay->frames.size()) {
      row_ = 0;
      nominal_ += replay->cycle;
    }
    next_.arrival = nominal_ + replay->frames[row_].arrival;
    return;
  }
  while (source_->bursts && nominal_ > on_until_) {
    const Ticks pause = source_->bursts->off.draw(random_);
    nominal_ += pause;
    on_until_ += pause + source_->bursts->on.draw(random_);
  }
  next_.arrival = nominal_ + source_->jitter.draw(random_);
}

void Arrivals::redraw(StreamKey key, Ticks now) {
  random_ = Random(key);
  if (next_.arrival <= now) {
    return;
  }
  if (source_->memoryless()) {
    nominal_ = now;
    next_message();
  }
  draw_length();
}

void Arrivals::rewind(Ticks origin) {
  const Ticks before = next_.arrival;
  fddisim::rewind(next_.arrival, origin);
  // The rest moves just as far, so that an old backlog keeps its pattern.
  const Ticks shift = before - next_.arrival;
  nominal_ -= source_->saturated ? Ticks{0} : shift;
  on_until_ -= source_->bursts ? shift : Ticks{0};
}

}  // namespace fddisim
