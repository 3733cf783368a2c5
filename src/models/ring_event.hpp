#pragma once

#include <cstddef>
#include <functional>

#include "sim/time.hpp"

namespace fddisim {

/// Something that a ring of any protocol tells an observer.
struct RingEvent {
  /// The comments say what `span`, `peer` and `number` hold.
  enum class Kind {
    token_repeated,       // span: the time in hand, 0 for a late token
    token_captured,       // the same
    token_released,       //
    token_lost,           // peer: the station that it was going to
    token_duplicated,     //
    token_stripped,       //
    frame_arrives,        //
    frame_sent,           // span: its length; peer: its destination
    frame_dropped,        //
    frame_corrupted,      // peer: its sender
    frame_stripped,       // peer: its sender
    tvx_expires,          //
    trt_expires,          //
    claim_starts,         // span: the bid
    claim_yields,         // peer: the better bidder; span: its bid
    claim_corrupted,      // peer: the bidder; span: the delay
    claim_won,            // span: the bid
    beacon_starts,        //
    beacon_yields,        // peer: the station that beacons
    ttrt_adopted,         // span: the TTRT
    ring_restored,        // span: the outage
    station_dies,         //
    station_returns,      //
    link_breaks,          // peer: the station at its far end
    link_mended,          // the same
    part_fails,           // number: the part; it has no station
    part_repaired,        // the same
    ring_halts,           //
    ring_wraps,           // span: its latency; number: its stations
    ring_closes,          // the same
    station_left_out,     //
    frame_undeliverable,  // peer: its destination
    // The rest are a DRRN's.
    token_replaced,    //
    token_freed,       // peer: the sender of its data
    frame_lost,        //
    copy_lost,         //
    copy_delayed,      // span: the delay
    ballot_sent,       //
    ballot_forwarded,  // peer: the candidate
    election_won,      //
    monitor_resigns,   //
    shortcut_made,     //
    shortcut_mended,   //
    alarm_raised,      //
    alarm_cleared,     //
  };
  static constexpr int nobody = -1;

  Kind kind;
  Ticks time;
  int station;
  Ticks span{0};
  int peer = nobody;
  /// Of a frame.
  std::size_t flow = 0;
  Ticks wait{0};
  /// The frame will never reach its destination.
  bool fatal = false;
  std::size_t number = 0;
};

/// Is told events as a ring comes to know of them, which for a dropped frame may be later.
using Observer = std::function<void(const RingEvent&)>;

}  // namespace fddisim
