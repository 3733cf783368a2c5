#pragma once

#include <cstdint>

#include "models/queues/arrival_law.hpp"

namespace fddisim {

/// The frames of one source, one at a time. They have a random stream of their own, so they arrive
/// at the same times whatever the ring does.
class Arrivals {
 public:
  /// Starts at time 0 as if it had always run, when the clock that sources share shows `epoch`.
  /// Nothing was due before an epoch of 0. `law` must outlive it.
  Arrivals(const ArrivalLaw& law, StreamKey key, Ticks epoch);

  /// The next frame. Its length is 0 unless it comes from a replay or has been set.
  [[nodiscard]] const Frame& next() const { return next_; }
  void set_length(Ticks length) { next_.length = length; }
  /// The frames that arrive with the next, itself included.
  [[nodiscard]] int left_in_message() const { return left_in_message_; }
  /// When the next message is due without its jitter, and when the one before it was.
  [[nodiscard]] Ticks nominal() const { return place_.nominal; }
  [[nodiscard]] Ticks previous() const { return before_.nominal; }
  /// Whether the source has had no arrival yet, so that its random phase is still open.
  [[nodiscard]] bool unseen() const { return unseen_; }

  /// Goes on to the following frame. A saturated source has it ready at `sent`.
  void step(Ticks sent) {
    next_.length = Ticks{0};
    if (law_->kind == ArrivalLaw::Kind::saturated) {
      next_.arrival = sent;
    } else if (--left_in_message_ > 0) {
      if (law_->kind == ArrivalLaw::Kind::replay) {
        play_row();
      }
    } else if (law_->kind == ArrivalLaw::Kind::poisson) {
      left_in_message_ = law_->source.message;
      next_.arrival = place_.nominal += law_->source.gap.draw(random_);
    } else {
      next_message();
    }
  }

  /// Takes a new random stream, and draws the next arrival again, given that it comes after `now`.
  /// An arrival up to `now` stays.
  void redraw(Random& seeds, Ticks now) {
    random_ = Random({seeds(), seeds(), seeds(), seeds()});
    if (next_.arrival <= now) {
      return;
    }
    if (law_->kind == ArrivalLaw::Kind::poisson) {
      next_.arrival = place_.nominal = now + law_->source.gap.draw(random_);
    } else {
      redraw_with_memory(now);
    }
  }

  /// Gives a renewal source a new random phase from time 0 on. A frame that has arrived stays.
  void forget_phase();

  /// Whether the next arrival lies after `now`, and `hasten` can move it into the span after that.
  [[nodiscard]] bool can_hasten(Ticks now, Ticks span) const;
  /// Moves the next arrival to a uniformly random time in (now, now + span], and returns the
  /// likelihood ratio.
  double hasten(Ticks now, Ticks span);

  /// Just after a step from a frame that arrived at `last`: draws a new Poisson gap again, so that
  /// it ends by `horizon` up to `boost` times as often. Returns the likelihood ratio.
  double favour_short_gap(Ticks last, Ticks horizon, double boost);

  void rewind(Ticks origin);

 private:
  struct Place {
    /// When a message is due without its jitter; of a replay, the start of the cycle.
    Ticks nominal{0};
    /// The start of the burst that it belongs to.
    Ticks on_since{0};
  };

  void start(Ticks epoch);
  void start_at_random();
  [[gnu::noinline]] void next_message();
  void move_on(Ticks gap);
  [[gnu::noinline]] void play_row();
  Ticks mixed_gap(double fast_chance);
  void redraw_with_memory(Ticks now);

  const ArrivalLaw* law_;
  Random random_;
  Frame next_{};
  /// The timing of the next message, and of the one before it.
  Place place_;
  Place before_;
  /// Index of the next frame in the replay.
  std::uint32_t row_ = 0;
  std::int32_t left_in_message_;
  bool unseen_ = false;
  /// The message after the next has a new phase.
  bool restarts_ = false;
};

}  // namespace fddisim
