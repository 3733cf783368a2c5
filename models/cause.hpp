#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace fddisim {

/// Why a frame has missed its deadline.
enum class Cause : std::uint8_t {
  queueing,
  token_loss,
  /// For methods that cannot tell the two apart.
  queueing_or_token_loss,
  // The causes that a joined study adds.
  reconfiguration,
  running_wrapped,
  cut_off,
  /// Configurations with more faults than were listed.
  more_faults,
  // The causes that a protocol may tell apart by itself.
  damaged_frame,
  dead_station,
  slow_reply
};

inline constexpr std::array<std::string_view, 10> cause_names = {
    "queueing", "token_loss",  "queueing_or_token_loss", "reconfiguration", "running_wrapped",
    "cut_off",  "more_faults", "damaged_frame",          "dead_station",    "slow_reply"};

}  // namespace fddisim
