#pragma once

#include <cstddef>
#include <functional>

#include "sim/time.hpp"

namespace fddisim {

/// Something that a ring of any protocol tells an observer.
struct RingEvent {
  /// The comments say what `span` and `peer` hold.
  enum class Kind {
    token_repeated,    // span: the time in hand, 0 for a late token
    token_captured,    // the same
    token_released,    //
    token_lost,        // peer: the station that it was going to
    token_duplicated,  //
    token_stripped,    //
    frame_arrives,     //
    frame_sent,        // span: its length; peer: its destination
    frame_dropped,     //
    frame_corrupted,   // peer: its sender
    frame_stripped,    // peer: its sender
    tvx_expires,       //
    trt_expires,       //
    claim_starts,      // span: the bid
    claim_yields,      // peer: the better bidder; span: its bid
    claim_corrupted,   // peer: the bidder; span: the delay
    claim_won,         // span: the bid
    beacon_starts,     //
    beacon_yields,     // peer: the station that beacons
    ttrt_adopted,      // span: the TTRT
    ring_restored,     // span: the outage
    station_dies,      //
    station_returns,   //
    link_breaks,       // peer: the station at its far end
    link_mended,       // the same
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
};

/// Is told events as a ring comes to know of them, which for a dropped frame may be later.
using Observer = std::function<void(const RingEvent&)>;

}  // namespace fddisim
