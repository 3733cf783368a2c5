#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "analysis/estimators/splitting/task.hpp"

namespace fddisim {

/// How near a ring is to a task's event. It uses only what has been observed, or is fixed in
/// advance. Times are in steps of the task.
struct Gauge {
  enum Feature : std::size_t {
    /// The highest level that a frame of the task will reach within a rotation or so, if traffic
    /// comes at twice its usual rate, as it tends to before a miss. And the same at its usual rate.
    hot_level,
    /// The highest level that a frame of the task has now.
    level,
    /// The number of sources with a frame waiting, and the number that are in a burst.
    crowd,
    bursting,
    usual_level,
    /// The time that the token will take to go once round.
    hot_rotation,
    usual_rotation,
    /// The time to send all that is waiting, and the time until the token can be used again.
    backlog,
    token_delay,
    /// The work of the periodic sources whose phase is still open.
    unseen,
    features
  };

  std::array<float, features> values{};
  bool recovering = false;
  /// Of the frames of the task; in seconds.
  double usual_wait = 0;
  /// The source whose buffer is nearest to overflowing.
  std::size_t fullest_feed = 0;
};

/// A value for usual traffic, and one for hot traffic. GCC and Clang compute both at once.
using ForecastPair = double __attribute__((vector_size(2 * sizeof(double))));

/// Reads gauges, by letting the token go once round in thought. At each station the frames that
/// wait, and those that will have come by then as a fluid, lengthen the rotation.
class Forecaster {
 public:
  Forecaster(const Subject& subject, const SplittingTask& task, Seconds step);

  Gauge read(const Replica& ring);

 private:
  /// Times are in steps, and rates in frames for each step.
  struct Feed {
    const ArrivalLaw* law;
    bool watched;
    /// Its next arrival is no matter of chance, once it has been seen.
    bool predictable;
    double frame;
    double rate;
    /// Within a burst, and how long that lasts on average. 0 without bursts.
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

  class Reading;

  const QueueLayout* layout_;
  SplittingTask::Kind kind_;
  Seconds step_;
  std::vector<Feed> feeds_;
  std::vector<Queue> queues_;
  /// These two are kept only for their memory.
  std::vector<Batch> batches_;
  std::vector<Remainder> remainders_;
};

}  // namespace fddisim
