#pragma once

#include <algorithm>
#include <cstdint>

#include "sim/stopwatch.hpp"
#include "sim/work/round.hpp"

namespace fddisim {

/// What the leader and its followers tell each other.
struct Message {
  enum class Kind : std::uint8_t {
    // From the leader.
    briefing,
    unit,
    interrupt,
    record,
    dismissal,
    // From a follower. After a failure or a farewell, it sends nothing more.
    ready,
    result,
    failure,
    farewell
  };

  Kind kind = Kind::farewell;
  Bytes body = {};
  /// For a unit and its result: its place in the queue.
  std::int64_t ticket = 0;
  /// For a unit: the name of the step that it belongs to.
  std::uint64_t name = 0;
  WorkUnit unit = {};
  /// For a result: an interrupt may have cut the unit short.
  bool interrupted = false;
};

/// How long to sleep before the next look at the transport. It grows with the time since the last
/// message, which trades latency against the processor time spent on looking.
inline Seconds idle_poll_interval(const Stopwatch& silence) {
  constexpr double share_of_silence = 0.125;
  constexpr Seconds shortest{20e-6};
  constexpr Seconds longest{2e-3};
  return std::clamp(share_of_silence * silence.elapsed(), shortest, longest);
}

}  // namespace fddisim
