#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include "sim/time.hpp"

// The outcome of a claim in which no frame is corrupted, without an event for each hop. The rules
// are those of claim.hpp, and the result is the same to the tick.

namespace fddisim::mac {

/// A station that has heard no claim yet. Its times are taken back to the winner's place by the
/// delay between the two, so that a run of claim frames reaches all stations at the same time.
struct Bidder {
  /// The higher outbids the lower.
  int rank;
  /// When its TVX or TRT runs out.
  Ticks expiry;
  /// The result: its timer did run out before it had read a claim.
  bool expired = false;
};

struct BiddingRules {
  Ticks latency;
  /// Transmission time of one claim frame.
  Ticks claim_time;
  Ticks tvx;
};

struct BiddingOutcome {
  /// When the winner has read its own claim.
  Ticks won;
  /// An upper bound on how often a link began to carry something else.
  std::int64_t changes;
};

/// `bidders` are in the order of the ring, from the winner on. Gives nothing if a link may carry
/// mere fragments for so long that a TVX runs out again.
std::optional<BiddingOutcome> settle_bids(std::span<Bidder> bidders, const BiddingRules& rules);

}  // namespace fddisim::mac
