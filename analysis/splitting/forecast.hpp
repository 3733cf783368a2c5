#pragma once

#include <array>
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
    /// The number of sources that are in a burst.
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
};

/// A value for usual traffic, and one for hot traffic. GCC and Clang compute both at once.
using ForecastPair = double __attribute__((vector_size(2 * sizeof(double))));

/// Makes forecasts from a fluid model of the next token rotation. At each station the frames that
/// wait, and those that will have come by then as a fluid, lengthen the rotation.
class Forecaster {
 public:
  Forecaster(const SimulationModel& model, const SplittingTask& task, Seconds step);

  Forecast read(const Replica& ring);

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

  class Reading;

  const QueueLayout* layout_;
  SplittingTask::Kind kind_;
  Seconds step_;
  std::vector<Feed> feeds_;
  std::vector<Queue> queues_;
  /// Scratch space, kept to avoid allocations.
  std::vector<Batch> batches_;
  std::vector<Remainder> remainders_;
};

}  // namespace fddisim
