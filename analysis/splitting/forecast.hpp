#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "analysis/splitting/task.hpp"

namespace fddisim {

/// How near a ring is to a task's event. It uses only what has been observed, or is fixed in
/// advance. Times are in steps of the task.
struct Forecast {
  enum Feature : std::size_t {
    /// The highest level that a frame of the task will reach within a rotation or so, if traffic
    /// comes at twice its usual rate ("hot"), as it tends to before a miss.
    hot_level,
    /// The highest level that a frame of the task has now.
    level,
    /// The number of sources with a frame waiting.
    crowd,
    /// The number of sources that are in a burst, plus Outlook::lost_attempts.
    bursting,
    /// Like `hot_level`, with traffic at its usual rate.
    usual_level,
    /// The time that the token will take to go once round, with hot and with usual traffic.
    hot_rotation,
    usual_rotation,
    /// The time to send all that is waiting.
    backlog,
    /// The time until the token can be used again.
    token_delay,
    /// The work of the periodic sources whose phase is still open.
    unseen,
    features
  };

  std::array<float, features> values{};
  bool recovering = false;
  /// The longest wait forecast for a frame of the task at the usual rate, in seconds.
  double usual_wait = 0;
  /// The source whose buffer is nearest to overflowing.
  std::size_t fullest_feed = 0;
  /// The misses so far of the longest streak under way. If there is one, the levels are those of
  /// the sources that have it.
  int streak = 0;
  /// Outlook::expected, in seconds.
  double awaited = 0;
};

/// The streaks that began in an excursion, and may still grow.
struct OpenStreaks {
  bool any = false;
  /// The misses so far of the longest.
  int misses = 0;
  /// For how long their sources are sure to have no frame. For sources that may have one at any
  /// moment it is 0, and `gap` is the shortest of their mean gaps.
  Seconds silence{HUGE_VAL};
  Seconds gap{HUGE_VAL};
};

/// A value for usual traffic, and one for hot traffic. GCC and Clang compute both at once.
using ForecastPair = double __attribute__((vector_size(2 * sizeof(double))));

/// Makes forecasts from a fluid model of the next token rotation. At each station the frames that
/// wait, and those that will have come by then as a fluid, lengthen the rotation.
class Forecaster {
 public:
  Forecaster(const SimulationModel& model, const SplittingTask& task, Seconds step);

  Forecast read(const Replica& ring);
  /// The task's streaks whose first miss lies in this range.
  OpenStreaks open_streaks(const Replica& ring, FateRange starts);
  /// The forecast for the sources that had the longest of them in the last call of `open_streaks`.
  Forecast read_for(const OpenStreaks& streaks, const Replica& ring);

 private:
  /// Times are in steps, and rates in frames per step.
  struct Feed {
    const ArrivalLaw* law;
    bool watched;
    /// The source's next arrival is no matter of chance, once the source has been seen.
    bool predictable;
    double frame;
    double rate;
    /// The rate within a burst, and the mean length of one. Both are 0 without bursts.
    double peak_rate;
    double burst_time;
  };

  struct Queue {
    int station;
    bool watched;
    bool synchronous;
    /// While it is empty, it only adds its load: its feeds are Poisson sources, and no buffer is
    /// watched.
    bool plain;
    double load;
    /// The token's way to the next queue.
    double hop;
  };

  /// A wait that is `rotations` times the forecast rotation, plus `offset`.
  struct Remainder {
    ForecastPair rotations;
    ForecastPair offset;
  };

  /// Frames of one source that are certain to be in a queue, and when the last of them came.
  struct Batch {
    double arrival;
    double frames;
    bool watched;
  };

  /// A source of the task that counts streaks, and the misses of its streak.
  struct StreakFeed {
    std::size_t feed;
    Ticks deadline;
    int misses = 0;
  };
  class Reading;

  /// Watches those of `streak_feeds_` whose streaks have at least so many misses.
  void watch_streaks(int least_misses);

  const QueueLayout* layout_;
  SplittingTask::Kind kind_;
  Seconds step_;
  /// Whether each flow belongs to the task.
  std::vector<bool> flows_;
  std::vector<Feed> feeds_;
  std::vector<Queue> queues_;
  std::vector<StreakFeed> streak_feeds_;
  /// Scratch space, kept to avoid allocations.
  std::vector<Batch> batches_;
  std::vector<Remainder> remainders_;
};

}  // namespace fddisim
