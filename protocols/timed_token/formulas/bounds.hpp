#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "protocols/timed_token/model/timed_token_ring.hpp"

// The classic results for the timed-token protocol. docs/timed-token.md numbers them R1 to R5. T is
// the target token rotation time (TTRT), D the ring latency, and S the sum of the synchronous
// allocations.

namespace fddisim {

/// F_Max: the time on the wire of the largest frame that the standard allows.
Ticks largest_legal_frame(const TimedTokenRing& ring);

/// The longest frame time of the synchronous or of the asynchronous flows; 0 if there are none.
Ticks longest_frame(const TimedTokenRing& ring, bool synchronous);

/// a: what a rotation can take besides S and the holding times. It is the latency, an overrun, and
/// a token time for each station that can capture the token.
Seconds rotation_overhead(const TimedTokenRing& ring);

/// Whether S + a <= T, on which R3 and R4 rest.
bool rotations_bounded(const TimedTokenRing& ring);

struct Saturation {
  double efficiency;
  /// The longest time from giving up the token to the next usable one.
  Seconds access_delay;
};

/// R1: with n = `active` stations that always have asynchronous data, divisible at will, the
/// efficiency is n (T - D) / (n T + D) and the access delay (n - 1) T + 2 D (Jain, "Performance
/// analysis of FDDI token ring networks: effect of parameters and guidelines for setting TTRT").
Saturation saturated_fluid(const TimedTokenRing& ring, int active);
/// R2: R1 with whole frames, which round T - D up to a multiple of `frame`.
Saturation saturated_frames(const TimedTokenRing& ring, int active, Seconds frame);

/// R4: no rotation exceeds T + S + a (Chen and Zhao, "Properties of the timed token protocol").
Seconds longest_rotation(const TimedTokenRing& ring);

/// R5: normalized proportional allocation meets all periods up to a synchronous load of (1 - a / T)
/// / 3 (Agrawal, Chen, Zhao and Davari, "Guaranteeing synchronous message deadlines with the timed
/// token medium access control protocol").
double guaranteed_sync_load(const TimedTokenRing& ring);

/// For each station, its synchronous load.
std::vector<double> sync_loads(const TimedTokenRing& ring);

enum class AllocationScheme { equal, proportional, normalized };

/// Shares what rule 8 leaves of the TTRT among the stations that have synchronous flows.
void allocate(TimedTokenRing& ring, AllocationScheme scheme);

/// A bound on the wait of a synchronous flow's frames, in a ring that has had at most `losses`
/// faults since it was last undisturbed. There is one if rotations are bounded, those faults only
/// lose the token, and the synchronous sources at the flow's stations are slower than the bound.
std::optional<Seconds> worst_wait(const TimedTokenRing& ring, std::size_t flow, int losses);

}  // namespace fddisim
