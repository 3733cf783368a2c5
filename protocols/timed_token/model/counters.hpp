#pragma once

#include <array>
#include <cstddef>

#include "models/tally.hpp"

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
  failures,
  repairs,

  trt_expiries,
  claims_won,
  beacons,
  stripped_tokens,
  stripped_frames,
  outages,
};

/// In the order of the enumerators.
inline constexpr std::array<CounterName, 22> counter_names = {{
    {"mib", "TokenCts", true},       {"mib", "TvxExpiredCts", true},
    {"mib", "LateCts", true},        {"mib", "RingOpCts", true},
    {"mib", "FrameCts", true},       {"mib", "TransmitCts", true},
    {"mib", "ErrorCts", true},       {"mib", "LostCts", true},
    {"faults", "token_losses"},      {"faults", "duplicate_tokens"},
    {"faults", "holder_deaths"},     {"faults", "corrupted_frames"},
    {"faults", "corrupted_claims"},  {"faults", "link_breaks"},
    {"faults", "failures"},          {"faults", "repairs"},
    {"recovery", "trt_expiries"},    {"recovery", "claims_won"},
    {"recovery", "beacons"},         {"recovery", "stripped_tokens"},
    {"recovery", "stripped_frames"}, {"recovery", "outages"},
}};

}  // namespace fddisim
