#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "sim/time.hpp"

namespace fddisim {

/// The timetable of a token that no station holds. Places count the stations of its loop from 0.
/// Choices are written as arithmetic, since a processor would mispredict half of the branches.
class Lap {
 public:
  /// The token's arrival at a place, after passing `skipped` places on its way.
  struct Visit {
    int place;
    Ticks time;
    std::int64_t skipped = 0;
  };

  /// `hops` lead from each of these stations to the next, and add up to more than 0.
  Lap(std::span<const int> stations, std::span<const Ticks> hops);

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] Ticks length() const { return length_; }
  [[nodiscard]] std::span<const int> stations() const { return stations_; }
  [[nodiscard]] int station(int place) const { return stations_[static_cast<std::size_t>(place)]; }
  [[nodiscard]] int next(int place) const { return place + 1 == size_ ? 0 : place + 1; }
  [[nodiscard]] int previous(int place) const { return (place == 0 ? size_ : place) - 1; }

  /// The number of links from one place to another: from 0 to one less than the size.
  [[nodiscard]] int links(int from, int to) const {
    return to - from + (size_ & -static_cast<int>(to < from));
  }
  /// The time to cross `links` links, at most a lap, starting at place `from`.
  [[nodiscard]] Ticks delay(int from, int links) const {
    return offset(from + links) - offset(from);
  }

  /// The first visit to a place, from `start` on, that is not before a time. If that is more than
  /// 1e14 laps away, it may be a little earlier.
  [[nodiscard]] Visit first_visit(const Visit& start, int place, Ticks not_before) const {
    const int hops = links(start.place, place);
    const Ticks soonest = start.time + delay(start.place, hops);
    // A division would take as long as all the rest. Rounding can only make this too few.
    const Ticks wait = (not_before - soonest) * static_cast<int>(not_before > soonest);
    auto laps = static_cast<std::int64_t>(static_cast<double>(wait.count()) * laps_per_tick_);
    laps += static_cast<int>(laps * length_ < wait);
    return {place, soonest + laps * length_, hops + laps * size_};
  }

  /// The last visit, from `start` on, that skips at most `most` places and is not after `until`.
  /// `start` itself must qualify. Each link takes `extra` longer than usual.
  [[nodiscard]] Visit last_visit(const Visit& start, std::int64_t most, Ticks until,
                                 Ticks extra = Ticks{0}) const;

 private:
  [[nodiscard]] Ticks offset(int place) const { return offsets_[static_cast<std::size_t>(place)]; }

  int size_;
  Ticks length_;
  /// 1 / length, rounded down.
  double laps_per_tick_;
  std::vector<int> stations_;
  /// The time from place 0 to each place of two laps.
  std::vector<Ticks> offsets_;
};

}  // namespace fddisim
