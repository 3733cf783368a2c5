#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace fddisim {

/// What the MAC counts, over all stations: the counters of RFC 1512, and then faults and
/// recoveries.
enum class Counter : std::size_t {
  tokens,
  tvx_expiries,
  late_tokens,
  ring_operational,
  frames_received,
  frames_transmitted,
  frames_in_error,
  frames_cut_short,

  token_losses,
  duplicate_tokens,
  holder_deaths,
  corrupted_frames,
  corrupted_claims,
  link_breaks,

  trt_expiries,
  claims_won,
  beacons,
  stripped_tokens,
  stripped_frames,
  outages,
};

struct CounterName {
  /// "mib", "faults" or "recovery".
  std::string_view group;
  std::string_view name;
};

/// In the order of the enumerators.
inline constexpr std::array<CounterName, 20> counter_names = {{
    {"mib", "TokenCts"},
    {"mib", "TvxExpiredCts"},
    {"mib", "LateCts"},
    {"mib", "RingOpCts"},
    {"mib", "FrameCts"},
    {"mib", "TransmitCts"},
    {"mib", "ErrorCts"},
    {"mib", "LostCts"},
    {"faults", "token_losses"},
    {"faults", "duplicate_tokens"},
    {"faults", "holder_deaths"},
    {"faults", "corrupted_frames"},
    {"faults", "corrupted_claims"},
    {"faults", "link_breaks"},
    {"recovery", "trt_expiries"},
    {"recovery", "claims_won"},
    {"recovery", "beacons"},
    {"recovery", "stripped_tokens"},
    {"recovery", "stripped_frames"},
    {"recovery", "outages"},
}};

}  // namespace fddisim
