#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "models/clock.hpp"
#include "models/probe.hpp"
#include "models/traffic.hpp"
#include "sim/time.hpp"

namespace fddisim {

/// The latest frames of one source, in order of arrival, for counting successive misses.
///
/// A *streak* is a run of `in_a_row` frames that all miss, so five misses in a row are three
/// streaks of three. Fates need not be known in order: a buffer drops frames while older ones wait,
/// and a fault may destroy a frame after the next was sent. So each piece of news adds to every
/// streak that its frame is part of. A frame that is lost only with some chance counts with that
/// chance.
class Streaks {
 public:
  /// News of one frame.
  struct News {
    /// News is numbered in order, over all sources of a ring.
    std::uint64_t number;
    /// Set if the frame has now been sent, or for a request, answered.
    std::optional<Ticks> delay = {};
    /// What it adds to the frame's chance of being lost, and whether a full buffer was the cause.
    double lost = 0;
    bool overflow = false;
    /// If the frame has been sent: when no fault can harm it any more.
    Ticks safe_at{0};
  };
  /// What news adds at one deadline.
  struct Gain {
    double all = 0;
    /// The streaks whose first miss lies in the range asked for: those that began with a late or
    /// destroyed frame, and those that began with an overflow.
    double late = 0;
    double overflow = 0;
    /// How far the frame has brought such a streak: a whole deadline for each earlier miss of it,
    /// plus its own delay. It exceeds `in_a_row` deadlines only if the streak is complete.
    Ticks progress{0};
  };
  using Report = std::function<void(std::size_t deadline, const Gain&)>;
  /// The streak that is under way.
  struct Standing {
    /// Its misses so far, up to one less than `in_a_row`.
    int misses = 0;
    /// Whether later news can still add to a streak that began in the range.
    bool open = false;
    /// Whether a frame after its misses still waits, or is on its way.
    bool pending = false;
  };

  /// Adds a frame whose fate is not yet known.
  void add_waiting() { frames_.emplace_back(); }
  /// The serial number of the oldest such frame. If there is none, one is added.
  std::uint32_t take_waiting();
  /// Adds a frame, and returns its serial number.
  std::uint32_t add_newest();

  /// Applies news to the frame of that number, and reports what it adds at each deadline.
  void apply(std::uint32_t serial, const News& news, const Flow& flow, FateRange starts,
             const Report& report);
  /// Drops the frames that can no longer be part of a new streak.
  void forget_old(Ticks now, int in_a_row);

  [[nodiscard]] Standing standing(Ticks now, Ticks deadline, int in_a_row, FateRange starts) const;
  void rewind(Ticks origin);

 private:
  struct Entry {
    /// The numbers of the news that it was sent, and that it was surely lost.
    std::uint64_t sent_news = 0;
    std::uint64_t lost_news = 0;
    Ticks delay{0};
    double lost = 0;
    /// `never` while it waits.
    Ticks safe_at = never;
    bool overflow = false;

    [[nodiscard]] double miss_chance(Ticks deadline) const { return delay > deadline ? 1 : lost; }
    /// The number of the news that made it a sure miss; empty if it is none.
    [[nodiscard]] std::optional<std::uint64_t> missed_at(Ticks deadline) const;
  };

  void add_streak(std::size_t first, std::size_t changed, double gain, std::uint64_t news,
                  const Flow& flow, Ticks deadline, FateRange starts, Gain& total) const;
  /// The sure misses just before the frame at `end`, as far back as the start of the range.
  [[nodiscard]] int misses_before(std::size_t end, Ticks deadline, int most,
                                  FateRange starts) const;

  std::vector<Entry> frames_;
  /// The serial numbers, which wrap around, of the first of `frames_` and of the first that may be
  /// waiting.
  std::uint32_t first_ = 0;
  std::uint32_t waiting_ = 0;
};

}  // namespace fddisim
