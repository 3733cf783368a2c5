#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/timed_token/timed_token_ring.hpp"

// The classic results for the timed-token protocol. docs/timed-token.md numbers them R1 to R5.

namespace fddisim {

/// F_Max: the time on the wire of the largest frame that the standard allows.
Ticks largest_legal_frame(const TimedTokenRing& ring);

/// Of the flows of one class; 0 if there are none.
Ticks longest_frame(const TimedTokenRing& ring, bool synchronous);

/// a: what a rotation can take besides S and the holding times. It is the latency, an overrun, and
/// a token time for each station that can capture the token.
Seconds rotation_overhead(const TimedTokenRing& ring);

/// S + a <= T, on which R3 and R4 rest.
bool rotations_bounded(const TimedTokenRing& ring);

struct Saturation {
  double efficiency;
  /// From giving up the token to the next usable one.
  Seconds access_delay;
};

/// R1: so many stations always have asynchronous data, which they can divide at will.
Saturation saturated_fluid(const TimedTokenRing& ring, int active);
/// R2: the same with whole frames of this length.
Saturation saturated_frames(const TimedTokenRing& ring, int active, Seconds frame);

/// R4, for one rotation.
Seconds longest_rotation(const TimedTokenRing& ring);

/// R5: the synchronous load that normalized proportional allocation is sure to carry in time.
double guaranteed_sync_load(const TimedTokenRing& ring);

/// For each station, its synchronous load.
std::vector<double> sync_loads(const TimedTokenRing& ring);

enum class Scheme { equal, proportional, normalized };

/// Shares what rule 8 leaves of the TTRT among the stations that have synchronous flows.
void allocate(TimedTokenRing& ring, Scheme scheme);

/// A bound on the wait of a synchronous flow's frames, in a ring that has had at most `losses`
/// faults since it was last undisturbed. There is one if rotations are bounded, those faults only
/// lose the token, and the synchronous sources at the flow's stations are slower than the bound.
std::optional<Seconds> worst_wait(const TimedTokenRing& ring, std::size_t flow, int losses);

}  // namespace fddisim
