#pragma once

#include "models/ring_event.hpp"

// The events of a DRRN's trace. When a token is repeated, `peer` is the sender of its data.

namespace fddisim::drrn::events {

using namespace fddisim::events;

inline constexpr EventKind token_replaced{
    "token_replaced", "has waited for MFCT as the monitor, and issues a new token", issued, "",
    Sends::token},
    token_freed{"token_freed", "as the monitor, frees the token of station {peer}'s data"},
    frame_lost{"frame_lost", "its frame of {flow} has not reached its destination"},
    copy_lost{"copy_lost", "FAULT: a copy of what it sends is lost", unaffected, "fault"},
    copy_delayed{"copy_delayed", "FAULT: a copy of its token is delayed by {span}", unaffected,
                 "fault"},
    ballot_sent{"ballot_sent", "stands for monitor, and sends a ballot", unaffected, "ballot",
                Sends::claim},
    ballot_forwarded{"ballot_forwarded", "forwards the ballot of station {peer}", unaffected,
                     "ballot"},
    election_won{"election_won", "gets its own ballot back, and issues a token as the monitor",
                 issued, "", Sends::token},
    monitor_resigns{"monitor_resigns", "is no longer the monitor"},
    shortcut_made{"shortcut_made", "FAULT: is skipped by one of its two nodes", unaffected,
                  "fault"},
    shortcut_mended{"shortcut_mended", "is served by both nodes again"},
    alarm_raised{"alarm_raised", "ALARM: two copies have passed different stations last",
                 unaffected, "fault"},
    alarm_cleared{"alarm_cleared", "clears its alarm"};

}  // namespace fddisim::drrn::events
