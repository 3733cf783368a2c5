#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "models/clock.hpp"
#include "models/jump/lap.hpp"

namespace fddisim::mac {

/// The token's last rotation, as the list of those who held it. While every token is early, each
/// station's TRT follows from that, so the token can skip stations without touching their timers.
class RotationLog {
 public:
  /// Starts with the token's arrival at a place. `hold` then adds the holding times before it.
  void start(int place, Ticks time) {
    clear();
    place_ = place;
    time_ = time;
    pass_ = 0;
  }

  void clear() {
    holds_.clear();
    oldest_ = 0;
    held_ = Ticks{0};
  }

  /// The place and the time of the token's latest arrival.
  [[nodiscard]] int place() const { return place_; }
  [[nodiscard]] Ticks time() const { return time_; }

  /// The token was held in the pass of its latest arrival, or in one so many passes before that.
  /// Holds must be added in their order.
  void hold(Ticks duration, int passes_ago = 0) {
    if (oldest_ >= most_forgotten) {
      holds_.erase(holds_.begin(), holds_.begin() + static_cast<std::ptrdiff_t>(oldest_));
      oldest_ = 0;
    }
    holds_.push_back({pass_ - passes_ago, duration});
    held_ += duration;
  }

  /// No rotation takes longer than this until the token is held again.
  [[nodiscard]] Ticks rotation_bound(const Lap& lap) const { return lap.length() + held_; }

  /// Goes on by so many passes, and returns the rotation time that the station there measures.
  Ticks advance(const Lap& lap, std::int64_t passes) {
    pass_ += passes;
    if (oldest_ < holds_.size()) {
      // Whether the oldest hold has gone is a toss-up, so that takes no branch.
      const std::size_t gone = holds_[oldest_].pass < pass_ - lap.size() ? 1 : 0;
      held_ -= holds_[oldest_].duration * static_cast<std::int64_t>(gone);
      oldest_ += gone;
    }
    for (; oldest_ < holds_.size() && holds_[oldest_].pass < pass_ - lap.size(); ++oldest_) {
      held_ -= holds_[oldest_].duration;
    }
    return lap.length() + held_;
  }

  /// Like `advance`, for an arrival that becomes the latest.
  Ticks arrive(const Lap& lap, int place, Ticks time, std::int64_t passes) {
    place_ = place;
    time_ = time;
    return advance(lap, passes);
  }

  /// When the token last reached a place.
  [[nodiscard]] Ticks last_arrival(const Lap& lap, int place) const {
    const int links = lap.links(place, place_);
    Ticks arrival = time_ - lap.delay(place, links);
    for (std::size_t hold = holds_.size(); hold > oldest_ && holds_[hold - 1].pass >= pass_ - links;
         --hold) {
      arrival -= holds_[hold - 1].pass < pass_ ? holds_[hold - 1].duration : Ticks{0};
    }
    return arrival;
  }

  /// Calls `visit(place, time)` with the token's last arrival at each place.
  template <class Visit>
  void for_each_arrival(const Lap& lap, const Visit& visit) const {
    std::size_t hold = holds_.size();
    hold -= hold > oldest_ && holds_[hold - 1].pass == pass_ ? 1U : 0U;
    int place = place_;
    Ticks arrival = time_;
    for (int ago = 1; ago <= lap.size(); ++ago) {
      visit(place, arrival);
      place = lap.previous(place);
      arrival -= lap.delay(place, 1);
      if (hold > oldest_ && holds_[hold - 1].pass == pass_ - ago) {
        arrival -= holds_[--hold].duration;
      }
    }
  }

  /// Moves the origin of time. The count of passes starts again too, so that it never overflows.
  void rewind(Ticks origin) {
    fddisim::rewind(time_, origin);
    for (Hold& hold : holds_) {
      hold.pass -= pass_;
    }
    pass_ = 0;
    holds_.erase(holds_.begin(), holds_.begin() + static_cast<std::ptrdiff_t>(oldest_));
    oldest_ = 0;
  }

 private:
  struct Hold {
    std::int64_t pass;
    Ticks duration;
  };

  /// Holds that lie more than a rotation back are removed in batches of this size.
  static constexpr std::size_t most_forgotten = 32;

  int place_ = 0;
  Ticks time_{0};
  std::int64_t pass_ = 0;
  std::vector<Hold> holds_;
  /// Index of the oldest hold within the last rotation, and the sum of the holds from there on.
  std::size_t oldest_ = 0;
  Ticks held_{0};
};

}  // namespace fddisim::mac
