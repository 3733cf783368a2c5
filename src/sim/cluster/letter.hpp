#pragma once

#include <algorithm>
#include <cstdint>

#include "sim/stopwatch.hpp"
#include "sim/work/round.hpp"

namespace fddisim {

/// What the leader and its followers tell each other.
struct Letter {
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
  /// For a unit and its result: its place in the lineup.
  std::int64_t ticket = 0;
  /// For a unit: its step.
  std::uint64_t name = 0;
  Unit unit = {};
  /// For a result: an interrupt may have cut the unit short.
  bool interrupted = false;
};

/// How long to wait before the next look at the post. It grows with the silence, so that waiting
/// takes neither a processor nor much more time than it must.
inline Seconds nap_after(const Stopwatch& silence) {
  return std::clamp(silence.elapsed() / 8, Seconds{20e-6}, Seconds{2e-3});
}

}  // namespace fddisim
