#pragma once

#include "models/ring_event.hpp"

// The events of a timed-token trace. When a token is repeated or captured, `span` is the time by
// which it is early, and 0 if it is late.

namespace fddisim::mac::events {

using namespace fddisim::events;

inline constexpr EventKind frame_corrupted{
    "frame_corrupted",
    "FAULT: station {peer}'s frame of {flow} will be corrupted on the link from here{fate}",
    unaffected, "fault"},
    frame_stripped{"frame_stripped", "station {peer}'s frame of {flow} ends here{fate}"},
    frame_undeliverable{"frame_undeliverable",
                        "station {peer} is out of reach of this frame of {flow}"},
    tvx_expires{"tvx_expires", "TVX runs out"},
    trt_expires{"trt_expires", "TRT runs out with the token still missing"},
    claim_starts{"claim_starts", "claims, with a bid of {span}", unaffected, "", Sends::claim,
                 "claim"},
    claim_yields{
        .name = "claim_yields", .text = "repeats the better claim of station {peer}", .bar = ""},
    claim_corrupted{
        "claim_corrupted",
        "FAULT: the claim of station {peer} is corrupted on the link from here for {span}",
        unaffected, "fault"},
    claim_won{"claim_won", "gets its own claim back, and issues a token"},
    beacon_starts{"beacon_starts", "has claimed for T_Max, and beacons",
                  unaffected,      "",
                  Sends::beacon,   "beacon"},
    beacon_yields{
        .name = "beacon_yields", .text = "repeats the beacon of station {peer}", .bar = ""},
    ttrt_adopted{"ttrt_adopted", "adopts a TTRT of {span}, and may not use this token",
                 arrives,        "",
                 Sends::token,   ""},
    ring_halts{"ring_halts", "its ring halts, to be scrubbed and reconfigured"},
    ring_wraps{"ring_wraps", "its ring is wrapped, with {number} stations and a latency of {span}"},
    ring_closes{"ring_closes",
                "its ring is closed, with {number} stations and a latency of {span}"},
    station_left_out{"station_left_out", "is on no ring"};

}  // namespace fddisim::mac::events
