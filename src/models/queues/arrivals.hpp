#pragma once

#include <cstddef>

#include "models/traffic.hpp"

namespace fddisim {

/// The frames of one source, one at a time. They have a random stream of their own, so they are the
/// same whatever the ring does.
class Arrivals {
 public:
  /// Starts in the steady state at time 0, when the clock that sources share shows `epoch`.
  /// `source` and `lengths` must outlive it.
  Arrivals(const Source& source, const Distribution& lengths, StreamKey key, Ticks epoch);

  [[nodiscard]] const Frame& next() const { return next_; }

  /// Goes on to the following frame. A saturated source has it ready at `sent`.
  void step(Ticks sent) {
    if (source_->saturated) {
      next_.arrival = sent;
    } else if (--left_in_message_ == 0) {
      next_message();
    }
    draw_length();
  }

  /// Draws again what it can of the frames after `now`.
  void redraw(StreamKey key, Ticks now);
  void rewind(Ticks origin);

 private:
  void next_message();
  void begin_message();
  void draw_length() {
    const Ticks recorded = source_->replay ? source_->replay->frames[row_].length : Ticks{0};
    next_.length = recorded > Ticks{0} ? recorded : lengths_->draw(random_);
  }

  const Source* source_;
  const Distribution* lengths_;
  Random random_;
  Frame next_{};
  /// The next arrival without its jitter; of a replay, the start of the cycle.
  Ticks nominal_{0};
  /// The end of the burst.
  Ticks on_until_{0};
  /// In the replay.
  std::size_t row_ = 0;
  int left_in_message_ = 1;
};

}  // namespace fddisim
